#pragma once

#include <Kokkos_Core.hpp>
#include <string>
#include <vector>

namespace bowshock {

using Execution = Kokkos::DefaultExecutionSpace;

template <class T>
using DeviceArray = Kokkos::View<T*, Execution::memory_space>;

/// Anything tiled, in doubles.
using Field = DeviceArray<double>;

constexpr bool device_is_host =
    Kokkos::SpaceAccessibility<Kokkos::HostSpace, Execution::memory_space>::accessible;

template <class T>
using HostSpan = Kokkos::View<T*, Kokkos::HostSpace, Kokkos::MemoryUnmanaged>;

template <class T>
void upload(const std::vector<T>& from, const DeviceArray<T>& to) {
  Kokkos::deep_copy(to, HostSpan<const T>(from.data(), from.size()));
}

template <class T>
DeviceArray<T> to_device(const std::string& label, const std::vector<T>& values) {
  DeviceArray<T> array(Kokkos::ViewAllocateWithoutInitializing(label), values.size());
  upload(values, array);
  return array;
}

template <class T>
void download(const DeviceArray<T>& from, std::vector<T>& to) {
  to.resize(from.size());
  Kokkos::deep_copy(HostSpan<T>(to.data(), to.size()), from);
}

template <class T>
std::vector<T> to_host(const DeviceArray<T>& array) {
  std::vector<T> values;
  download(array, values);
  return values;
}

}  // namespace bowshock
