#pragma once

#include <string>
#include "solver/contact/problem.h"
#include "solver/core/error.h"
#include "solver/structure/structure.h"

namespace sgbem {

/// A step in which a body cannot be held.
class NoEquilibrium : public Error {
 public:
  using Error::Error;
};

/// Why a contact problem was not solved, and what to do. `load_size` is by free motion.
std::string failure_of(const Structure& structure, const ContactOutcome& outcome, const Vector& load_size, double time);

}  // namespace sgbem
