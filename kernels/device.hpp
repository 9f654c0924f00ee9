#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "core/discrete/shape.hpp"

// The device as the host sees it. Nothing here depends on the back end at compile time, so all
// that lies above the kernels is compiled once, by the host's compiler.
//
// Kernels run in the order of their launch, but later: the host goes on at once.

namespace bowshock {

struct DeviceTraits {
  /// Whether kernels work in the host's own memory.
  bool is_host = true;
  /// The GPU's mapping; see mapping.hpp.
  bool lanes_are_threads = false;
  int lanes = 1;
  bool is_emulated = false;
};

DeviceTraits device();

/// How many threads the device runs at once.
int device_threads();
inline bool device_is_one_core() { return device_threads() == 1; }

/// Returns once all kernels have finished. Throws DeviceError if one of them failed.
void wait_for_device();

struct DeviceError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

namespace backend {

enum class Memory { device, pinned };

/// Filled with zeros.
std::shared_ptr<void> allocate(const std::string& label, std::size_t bytes, Memory kind);
/// Both wait for the device.
void copy_to_device(void* to, const void* from, std::size_t bytes);
void copy_to_host(void* to, const void* from, std::size_t bytes);
void count_transfer(std::size_t bytes);

}  // namespace backend

/// Copies share their entries, as those of a Kokkos view do.
template <class T>
class DeviceArray {
 public:
  DeviceArray() = default;
  /// Filled with zeros.
  DeviceArray(const std::string& label, std::size_t size)
      : owner_(backend::allocate(label, size * sizeof(T), backend::Memory::device)),
        data_(static_cast<T*>(owner_.get())),
        size_(size) {}
  /// Entries that something else owns.
  DeviceArray(T* data, std::size_t size) : data_(data), size_(size) {}

  [[nodiscard]] T* data() const { return data_; }
  [[nodiscard]] std::size_t size() const { return size_; }

 private:
  std::shared_ptr<void> owner_;
  T* data_ = nullptr;
  std::size_t size_ = 0;
};

/// Anything tiled, in doubles.
using Field = DeviceArray<double>;

/// A few numbers in host memory that kernels can reach too, so that they pass without a copy.
class PinnedArray {
 public:
  PinnedArray() = default;
  PinnedArray(const std::string& label, std::size_t size)
      : owner_(backend::allocate(label, size * sizeof(double), backend::Memory::pinned)) {}

  /// For a kernel that will read or write `count` of them.
  [[nodiscard]] double* for_kernel(std::size_t count) const {
    backend::count_transfer(count * sizeof(double));
    return on_host();
  }
  /// Not to be touched from the launch of such a kernel until the next wait.
  [[nodiscard]] double* on_host() const { return static_cast<double*>(owner_.get()); }

 private:
  std::shared_ptr<void> owner_;
};

void fill(const Field& field, double value);
void copy(const Field& from, const Field& to);

template <class T>
void upload(const std::vector<T>& from, const DeviceArray<T>& to) {
  if (from.size() != to.size()) throw std::logic_error("an upload must fill its array");
  backend::copy_to_device(to.data(), from.data(), from.size() * sizeof(T));
}

template <class T>
DeviceArray<T> to_device(const std::string& label, const std::vector<T>& values) {
  DeviceArray<T> array(label, values.size());
  upload(values, array);
  return array;
}

template <class T>
void download(const DeviceArray<T>& from, std::vector<T>& to) {
  to.resize(from.size());
  backend::copy_to_host(to.data(), from.data(), to.size() * sizeof(T));
}

template <class T>
std::vector<T> to_host(const DeviceArray<T>& array) {
  std::vector<T> values;
  download(array, values);
  return values;
}

}  // namespace bowshock
