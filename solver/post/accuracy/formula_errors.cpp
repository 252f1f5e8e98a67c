#include "solver/post/accuracy/formula_errors.h"

#include <queue>

#include "solver/base/entries.h"
#include "solver/input/formulas/enclosure.h"
#include "solver/post/checks/findings.h"

namespace sgbem {
namespace {

/// Bisection ends when no piece can hide more of the formula's integral than round-off, or after so many pieces. That
/// limit only ends the search in formulas that interval arithmetic cannot bound.
constexpr int max_bisections = 4000;

/// One formula along its tag at one time, cut into pieces on which it is provably almost linear.
class FormulaProfile {
 public:
  FormulaProfile(const Mesh& mesh, const Condition& condition, double time)
      : mesh_(mesh), formula_(condition.value), time_(time) {
    std::priority_queue<Piece> open;
    for (const int e : mesh.tagged(condition.tag)) open.push(add_piece(e, 0, 1));
    for (int k = 0; k < max_bisections && open.top().bound > solution_round_off * integral_; ++k) {
      const Piece piece = open.top();
      open.pop();
      integral_ -= std::abs(piece.integral);
      open.push(add_piece(piece.element, piece.from, piece.middle()));
      open.push(add_piece(piece.element, piece.middle(), piece.to));
    }
    for (; !open.empty(); open.pop()) pieces_.push_back(open.top());
  }

  double largest() const { return largest_; }

  /// Returns the error of each element's two-point Gauss rule, relative to the integral of the absolute value.
  Vector quadrature_errors() const {
    Vector errors = Vector::Zero(count(mesh_.elements));
    for (const Piece& piece : pieces_)
      errors[piece.element] += piece.integral - (piece.from == 0 ? integral(piece.element, 0, 1) : 0);
    return errors.cwiseAbs() / std::max(integral_, tiny);
  }

  /// Returns each element's maximum deviation of the formula from the parabola through its Gauss points and midpoint.
  /// Smoother variation already shows in the nodal values.
  Vector interpolation_errors() const {
    Vector errors = Vector::Zero(count(mesh_.elements));
    for (const Piece& piece : pieces_) {
      const int e = piece.element;
      const double first = value(e, gauss_points[0]);
      const double middle = value(e, 0.5);
      const double last = value(e, gauss_points[1]);
      const double u = (piece.middle() - 0.5) / (gauss_points[1] - 0.5);
      const double parabola = middle + u * (last - first) / 2 + u * u * (std::midpoint(first, last) - middle);
      errors[e] = std::max(errors[e], std::abs(value(e, piece.middle()) - parabola));
    }
    return errors;
  }

  std::vector<FormulaErrors::Jump> jumps() const {
    std::vector<FormulaErrors::Jump> found;
    for (Piece piece : pieces_) {
      const auto change = [&](double from, double to) {
        return std::abs(value(piece.element, to) - value(piece.element, from));
      };
      const auto is_large = [&] { return change(piece.from, piece.to) > min_traction_jump * largest_; };
      if (!piece.may_jump) continue;
      while (is_large() && piece.to - piece.from > std::numeric_limits<double>::epsilon())
        (change(piece.from, piece.middle()) > change(piece.middle(), piece.to) ? piece.to : piece.from) =
            piece.middle();
      if (is_large()) found.push_back({piece.element, piece.middle()});
    }
    for (FormulaErrors::Jump& jump : found) {
      for (const FormulaErrors::Jump& other : found) {
        const double distance = norm(position(jump.element, jump.xi) - position(other.element, other.xi));
        if (distance > mesh_.tolerance) jump.clearance = std::min(jump.clearance, distance);
      }
    }
    return found;
  }

 private:
  struct Piece {
    double bound;  ///< on the integral of the formula's deviation from its chord
    double length;
    int element;
    double from, to;  ///< local coordinates
    double integral;
    bool may_jump;

    double middle() const { return std::midpoint(from, to); }
    bool operator<(const Piece& other) const { return std::tie(bound, length) < std::tie(other.bound, other.length); }
  };

  Piece add_piece(int e, double from, double to) {
    const Enclosure bounds = formula_.enclose(time_, position(e, from), position(e, to));
    const double length = (to - from) * mesh_.elements[e].length;
    const double deviation = length > mesh_.tolerance ? std::fmin(bounds.value.width(), bounds.rate.width() / 4) : 0;
    const Piece piece{deviation * length, length, e, from, to, integral(e, from, to), bounds.rate.size() == infinity};
    integral_ += std::abs(piece.integral);
    largest_ = std::max(largest_, std::abs(value(e, piece.middle())));
    return piece;
  }

  double integral(int e, double from, double to) const {
    return (to - from) * mesh_.elements[e].length *
           std::midpoint(value(e, std::lerp(from, to, gauss_points[0])),
                         value(e, std::lerp(from, to, gauss_points[1])));
  }

  Vec2 position(int e, double xi) const { return mesh_.origin + mesh_.on_chord(e, xi); }

  double value(int e, double xi) const {
    const double found = formula_(time_, position(e, xi));
    return std::isfinite(found) ? found : 0;
  }

  const Mesh& mesh_;
  const Formula& formula_;
  double time_;
  std::vector<Piece> pieces_;
  double integral_ = 0;  ///< of the absolute value
  double largest_ = tiny;
};

}  // namespace

FormulaErrors::FormulaErrors(const Model& model, const std::vector<double>& times)
    : resultants(Vector::Zero(count(model.mesh.elements))), tractions(resultants), offsets(resultants) {
  for (const Condition& condition : model.conditions) {
    if (!condition.value.varies_in_space()) continue;
    for (int k = condition.value.varies_in_time() ? 1 : count(times) - 1; k < count(times); ++k) {
      const FormulaProfile profile(model.mesh, condition, times[k]);
      Vector errors = profile.interpolation_errors();
      if (condition.kind == Condition::Kind::offset) {
        offsets = offsets.cwiseMax(errors);
      } else if (condition.is_support()) {
        resultants = resultants.cwiseMax((errors / profile.largest()).cwiseAbs2());
      } else {
        resultants = resultants.cwiseMax(profile.quadrature_errors());
        for (const Jump& jump : profile.jumps()) {
          errors[jump.element] = 0;
          jumps.push_back(jump);
        }
        tractions = tractions.cwiseMax(errors / profile.largest());
      }
    }
  }
}

}  // namespace sgbem
