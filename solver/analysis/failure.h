#pragma once

#include <string>
#include "solver/base/error.h"
#include "solver/bem/structure/structure.h"
#include "solver/contact/pairing/pairing.h"
#include "solver/contact/solvers/problem.h"

namespace sgbem {

/// A step in which a body cannot be held.
class NoEquilibrium : public Error {
 public:
  /// `gaps` are those of the contact nodes without any load.
  NoEquilibrium(const std::string& failure, const Setup& setup, const Pairing& pairing, const Vector& gaps);

  /// Whether large sliding could soon tell if anything stops the body.
  bool is_worth_following() const { return is_worth_following_; }

 private:
  NoEquilibrium(const std::string& failure, bool is_worth_following);

  bool is_worth_following_;
};

/// Why a contact problem was not solved, and what to do. `load_size` is by free motion.
std::string failure_of(const Structure& structure, const ContactOutcome& outcome, const Vector& load_size, double time);

}  // namespace sgbem
