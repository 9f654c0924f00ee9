#include "kernels/device.hpp"

#include "kernels/mapping.hpp"

namespace bowshock {

DeviceTraits device() {
  return {device_is_host, maps_lanes_to_threads, DefaultMapping::lanes, backend::is_emulated};
}

void fill(const Field& field, double value) {
  double* entries = field.data();
  launch_each(
      "bowshock::state::fill", static_cast<Offset>(field.size()),
      KOKKOS_LAMBDA(Offset i) { entries[i] = value; });
}

void copy(const Field& from, const Field& to) {
  if (from.size() != to.size()) throw std::logic_error("a copy needs fields of one size");
  const double* source = from.data();
  double* target = to.data();
  launch_each(
      "bowshock::state::copy", static_cast<Offset>(to.size()),
      KOKKOS_LAMBDA(Offset i) { target[i] = source[i]; });
}

}  // namespace bowshock
