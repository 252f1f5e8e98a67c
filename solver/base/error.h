#pragma once

#include <stdexcept>

namespace sgbem {

/// An error that the user can correct. The message states the location, the cause and the remedy.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Thrown when the user cancels the run.
class Stopped : public Error {
 public:
  using Error::Error;
};

}  // namespace sgbem
