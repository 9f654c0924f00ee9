#pragma once

#include <stdexcept>

namespace bowshock {

/// A fault in what the user gave us. The message names the place, the cause and a remedy.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace bowshock
