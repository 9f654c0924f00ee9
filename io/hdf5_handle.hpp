#pragma once

#include <hdf5.h>

#include <string>

#include "core/error.hpp"

namespace bowshock {

/// Owns any HDF5 identifier.
class Hdf5Handle {
 public:
  explicit Hdf5Handle(hid_t valid_id) : id_(valid_id) {}
  /// Throws `failure` unless the identifier is valid.
  Hdf5Handle(hid_t id, const std::string& failure) : id_(id) {
    if (id < 0) throw InputError(failure);
  }
  Hdf5Handle(const Hdf5Handle&) = delete;
  Hdf5Handle& operator=(const Hdf5Handle&) = delete;
  ~Hdf5Handle() { H5Idec_ref(id_); }
  operator hid_t() const { return id_; }

 private:
  hid_t id_;
};

}  // namespace bowshock
