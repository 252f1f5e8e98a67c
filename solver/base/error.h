#pragma once

#include <stdexcept>

namespace sgbem {

/// A fault that the user can mend. The message names the place, the cause and the remedy.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The user has stopped the run.
class Stopped : public Error {
 public:
  using Error::Error;
};

}  // namespace sgbem
