#pragma once

#include "solver/contact/laws/interface_laws.h"
#include "solver/contact/solvers/automatic.h"
#include "solver/contact/solvers/mosco.h"

namespace sgbem {

/// Sets the laws' terms in a problem whose gaps and slips are divided by `scale`.
void impose(LawTerms terms, const Vector& free_gap, double scale, ContactStep& problem);

/// Solves one step of the interface: it alternates between the complementarity solver and the revision of the laws'
/// assumptions until both agree. Small and large sliding both use it.
class InterfaceSolver {
 public:
  /// The solution of an earlier step under the same loads.
  struct WarmStart {
    ContactSolution contact;
    Vector slip;
  };

  struct Step {
    ContactStep problem;                    ///< the loads, and the free gap without the laws' terms
    const LawState& state;                  ///< the history variables at the start of the step
    const ContactValues& last;              ///< the previous step's values, on the current contact nodes
    double scale = 1;                       ///< the problem's gaps and slips are the true ones divided by this
    bool implicit = true;                   ///< whether the friction scheme is implicit, rather than semi-implicit
    bool in_time = true;                    ///< false if the step only finds the initial state, in which nothing wears
    bool predicts_wear = false;             ///< whether to iterate the wear with cheap approximate solves first
    const WarmStart* warm_start = nullptr;  ///< the initial guess for the wear prediction, or null
    bool revises_laws = true;               ///< false freezes the damage and the power law's linearisation
  };

  struct Result {
    ContactOutcome outcome;  ///< the outcome of the last contact solve
    ContactValues values;
    LawTrial trial;            ///< the converged damage, wear slip and power-law linearisation
    int iterations = 0;        ///< the total over all solves
    bool left_scheme = false;  ///< whether a semi-implicit step had to be taken implicitly
    bool left_mprgp = false;   ///< whether the automatic solver had to replace MPRGP's solution
  };

  InterfaceSolver(const InterfaceLaws& laws, const ContactOperator& contact, bool uses_mprgp);

  /// Starts from `solution`, and replaces it. Throws if the iteration of a law does not converge.
  Result solve(Step& step, ContactSolution& solution);

 private:
  void solve_contact(const ContactStep& problem, ContactSolution& solution, Result& result);
  void predict_wear(Step& step, const Vector& free_gap, ContactSolution& solution, Result& result);

  const InterfaceLaws& laws_;
  const ContactOperator& contact_;
  AutomaticSolver automatic_;
  std::optional<MoscoSolver> mosco_;
};

}  // namespace sgbem
