#include "solver/post/checks/validity_report.h"

#include "solver/base/text.h"
#include "solver/post/checks/finite_strain.h"

namespace sgbem {

ValidityReport::ValidityReport(const SolutionHistory& solution, const ValidityCheck& validity_check)
    : solution_(solution), model_(solution.model), validity_check_(validity_check) {
  const std::vector<int>& steps = validity_check.steps;
  for (int k = 0; k < count(steps); ++k) {
    for (const Finding& finding : findings_in(steps[k])) {
      Violation& violation =
          violations_
              .try_emplace(subject_of(finding), Violation{finding, steps[k], k > 0 ? steps[k - 1] : -1, steps[k]})
              .first->second;
      if (finding.error_ratio > violation.worst.error_ratio)
        std::tie(violation.worst, violation.worst_step) = std::pair(finding, steps[k]);
      if (finding.kind == Kind::too_coarse) missed_.push_back(finding);
    }
  }
  // Edges that have moved too far cross on any mesh. With a tolerance, a finer one may yet show that they have not.
  if (model_.setup.error_tolerance == 0 && motion_error_ratio() > 0) missed_.clear();
}

std::vector<std::string> ValidityReport::warnings() const {
  // The strain decides nothing else, and its integral is costly, so only a run that is reported has it checked.
  std::map<Subject, Violation> violations = violations_;
  const double limit = allowed_nonlinearity(model_.setup);
  for (const auto& [body, strain, worst, first] : find_large_strains(solution_, validity_check_.sample_steps, limit)) {
    const Finding finding{Kind::large_strain, {body}, strain / limit, {}, strain};
    violations.emplace(subject_of(finding), Violation{finding, worst, first - 1, first});
    // Large strains come with large local rotations.
    for (const Kind kind : {Kind::large_bending, Kind::large_frame_bending}) violations.erase({kind, finding.subject});
  }
  std::vector<std::string> warnings;
  bool moved = false;
  for (const auto& [subject, violation] : violations) {
    // Once the motion is too large, everything else that it spoils would only say so again.
    if (moved && subject.first != Kind::unpaired && subject.first != Kind::large_strain) continue;
    moved |= subject.first == Kind::outdated_pairing || subject.first == Kind::large_slip ||
             subject.first == Kind::large_rotation || subject.first == Kind::large_bending;
    warnings.push_back(message(violation));
  }
  return warnings;
}

double ValidityReport::motion_error_ratio() const {
  double ratio = 0;
  for (const auto& [subject, violation] : violations_) {
    const Kind kind = subject.first;
    if (kind == Kind::outdated_pairing || kind == Kind::large_slip || kind == Kind::large_rotation ||
        kind == Kind::displaced_spin || (kind == Kind::unpaired && model_.setup.find_contacts))
      ratio = std::max(ratio, violation.worst.error_ratio);
  }
  return ratio;
}

std::vector<Finding> ValidityReport::findings_in(int step) const {
  std::vector<Finding> findings = validity_check_.findings_in(step);
  std::erase_if(findings, [](const Finding& finding) { return !(finding.error_ratio > 1); });
  return findings;
}

/// By bisection.
int ValidityReport::first_bad_step(Violation violation) const {
  while (violation.first_bad - violation.last_good > 1) {
    const int middle = (violation.last_good + violation.first_bad) / 2;
    const auto same = [&](const Finding& finding) { return subject_of(finding) == subject_of(violation.worst); };
    (std::ranges::any_of(findings_in(middle), same) ? violation.first_bad : violation.last_good) = middle;
  }
  return violation.first_bad;
}

std::string ValidityReport::message(const Violation& violation) const {
  const Finding& finding = violation.worst;
  const auto [first, second] = finding.subject;
  const std::string where =
      " at " + to_text(finding.position) + " at t = " + to_text(solution_.times()[violation.worst_step]);
  const std::string since =
      " The results are off from about t = " + to_text(solution_.times()[first_bad_step(violation)]) + " on. ";
  const std::string degrees = two_digits(finding.magnitude * 180 / pi) + " degrees";
  const std::string large_remedy = "Set Sliding to Large, or keep the motion smaller.";
  switch (finding.kind) {
    case Kind::outdated_pairing:
      return model_.pairs[first].place +
             ": the contact should have moved, since its sides have slid or turned too far. " +
             (finding.magnitude < 0 ? "They pass " + two_digits(finding.magnitude) + " into each other"
                                    : "There is force across a gap of " + two_digits(finding.magnitude)) +
             where + "." + since + "Small sliding pairs the points once, before they move. " + large_remedy;
    case Kind::large_slip:
      return model_.pairs[first].place + ": the contact should have moved, since its sides have slid by " +
             two_digits(finding.magnitude) + where + "." + since +
             "Small sliding leaves its forces and its wear where they began. " + large_remedy;
    case Kind::too_coarse:
      return model_.pairs[first].place + ": the sides pass " + two_digits(finding.magnitude) + " into each other" +
             where + ", between the nodes of a mesh that is too coarse for this contact." + since +
             (model_.setup.error_tolerance > 0 ? "Lower ErrorTolerance."
                                               : "Refine both edges there, or set ErrorTolerance.");
    case Kind::unpaired:
      return (first == second ? model_.body_name(first) + " overlaps itself"
                              : model_.body_name(first) + " and " + model_.body_name(second) + " overlap") +
             where + ", where no pair is defined, so the edges pass through each other." + since +
             (model_.setup.find_contacts
                  ? "FindContacts leaves out edges that are fixed, or that a row of Contacts "
                    "pairs with that body, and in small sliding those that do not face each other as drawn. Pair these "
                    "in Contacts."
                  : "Tag the edges there and pair them in Contacts, or set FindContacts.");
    case Kind::rotated_support:
      return model_.body_name(first) + " has turned by " + degrees + where +
             ", and its supports that hold one direction have turned with it." + since +
             "Hold the body by one grip instead, whose directions stay as they are.";
    case Kind::displaced_spin:
      return model_.body_name(first) + " has moved by " + percent(warning_tolerance * finding.error_ratio) +
             " of its distance from the origin at t = " + to_text(solution_.times()[violation.worst_step]) +
             ", but \"spin\" holds only where it was drawn." + since + "Draw it where it comes to rest.";
    case Kind::large_strain:
      return model_.body_name(first) + " has a mean strain of " + percent(finding.magnitude) +
             " at t = " + to_text(solution_.times()[violation.worst_step]) + ", which is not small." + since +
             "The mean is weighted by the strain energy, and linear elasticity errs by about as much. Check the units "
             "of "
             "its modulus and of the loads. If they are right, lower the load, or use a solver for finite strain.";
    case Kind::round_off:
      return model_.body_name(first) + " is too slender for the arithmetic. Its forces miss their balance by " +
             percent(finding.magnitude) +
             ", and its bending is off by about as much. Model a shorter or a thicker part.";
    case Kind::large_frame_bending:
      return model_.body_name(first) + " bends too far for small strains, most of all" + where +
             ". Its edge has turned by " + degrees +
             " there, beyond the body's rigid motion, and that changes the levers of its loads." + since +
             "Lower the load or the motion, or make the body stiffer.";
    case Kind::large_rotation:
    case Kind::large_bending:
      break;
  }
  return model_.body_name(first) + " turns or bends too far for small displacements, most of all" + where +
         (std::abs(finding.magnitude) < warning_tolerance * warning_tolerance
              ? ""
              : ", where its mean rotation is " + degrees) +
         "." + since +
         (finding.kind == Kind::large_rotation ? large_remedy
                                               : "Lower the load or the motion, or draw the body where it will be.");
}

}  // namespace sgbem
