#pragma once

#include <string>
#include "solver/base/error.h"
#include "solver/bem/structure/structure.h"
#include "solver/contact/pairing/pairing.h"
#include "solver/contact/solvers/problem.h"

namespace sgbem {

/// Thrown when the supports, contacts and friction cannot balance the loads on a body.
class NoEquilibrium : public Error {
 public:
  /// `gaps` are the contact nodes' gaps in the unloaded state.
  NoEquilibrium(const std::string& failure, const Setup& setup, const Pairing& pairing, const Vector& gaps);

  NoEquilibrium(const std::string& failure, bool should_try_large_sliding);

  /// Whether to retry in large sliding, which would soon find out if another contact stops the body.
  bool should_try_large_sliding() const { return should_try_large_sliding_; }

 private:
  bool should_try_large_sliding_;
};

/// Returns the message for an unsolved contact problem: its cause and a remedy. `load_size` is per rigid motion.
std::string failure_message(const Structure& structure, const ContactOutcome& outcome, const Vector& load_size,
                            double time);

/// The same for any model. `body_name` names the body of a rigid motion, and `hint` is a further possible cause.
std::string failure_message(const std::function<std::string(int motion)>& body_name, const std::string& hint,
                            const ContactOutcome& outcome, const Vector& load_size, double time);

/// Returns the error for results that are not finite.
Error overflow_at(double time);

}  // namespace sgbem
