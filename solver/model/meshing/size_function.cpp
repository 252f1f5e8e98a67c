#include "solver/model/meshing/size_function.h"

namespace sgbem {
namespace {

/// The maximum slope of element size over arc length: the logarithm of the largest ratio of adjacent lengths, 1.4.
constexpr double max_size_gradient = 0.34;
/// An interval of up to this many target sizes remains one element. The odd value avoids ties with regular spacings.
constexpr double max_oversize = 1.13;

}  // namespace

std::vector<double> equal_cuts(const std::vector<ElementCount>& counts, double slack) {
  const int parts = static_cast<int>(std::ceil(counts.back().elements - slack));
  std::vector<double> cuts;
  for (int k = 1, i = 1; k < parts; ++k) {
    const double target = counts.back().elements * k / parts;
    while (counts[i].elements < target) ++i;
    cuts.push_back(std::lerp(counts[i - 1].s, counts[i].s,
                             (target - counts[i - 1].elements) / (counts[i].elements - counts[i - 1].elements)));
  }
  return cuts;
}

SizeFunction::SizeFunction(const Geometry& geometry, int contour, const MeshPlan& plan, double min_size,
                           double max_size)
    : contour_(geometry.contours()[contour]), coarsening_(plan.coarsening), knots_{0, contour_.length()} {
  std::vector<MeshPlan::Limit> own;
  for (const auto& [interval, size] : plan.limits) {
    if (interval.contour != contour) continue;
    const double from = contour_.wrapped(interval.from);
    const double to = from + interval.length();
    own.push_back({{contour, from, std::min(to, contour_.length())}, std::max(size, min_size)});
    if (contour_.closed && to > contour_.length()) own.push_back({{contour, 0, contour_.wrapped(to)}, own.back().size});
  }
  for (const MeshPlan::Limit& limit : own) knots_.insert(knots_.end(), {limit.interval.from, limit.interval.to});
  std::sort(knots_.begin(), knots_.end());
  knots_.erase(std::unique(knots_.begin(), knots_.end()), knots_.end());
  values_.assign(knots_.size(), max_size);
  caps_.assign(knots_.size(), max_size);
  for (const auto& [interval, size] : own) {
    auto k = std::lower_bound(knots_.begin(), knots_.end(), interval.from) - knots_.begin();
    for (; k < count(knots_) && knots_[k] <= interval.to; ++k) {
      values_[k] = std::min(values_[k], size);
      if (knots_[k] < interval.to) caps_[k] = std::min(caps_[k], size);
    }
  }
  for (int sweep = 0; sweep < (contour_.closed ? 2 : 1); ++sweep) {
    if (contour_.closed) values_.front() = values_.back() = std::min(values_.front(), values_.back());
    for (int k = 1; k < count(knots_); ++k)
      values_[k] = std::min(values_[k], values_[k - 1] + max_size_gradient * (knots_[k] - knots_[k - 1]));
    for (int k = count(knots_) - 1; k > 0; --k)
      values_[k - 1] = std::min(values_[k - 1], values_[k] + max_size_gradient * (knots_[k] - knots_[k - 1]));
  }
}

double SizeFunction::at(double s) const {
  s = contour_.wrapped(s);
  const auto k = std::upper_bound(knots_.begin() + 1, knots_.end() - 1, s) - knots_.begin();
  return coarsening_ * std::min({caps_[k - 1], values_[k - 1] + max_size_gradient * (s - knots_[k - 1]),
                                 values_[k] + max_size_gradient * (knots_[k] - s)});
}

/// Equidistributes the integral of ds / (target size). Integrating from both ends inward preserves a model's symmetry.
std::vector<double> SizeFunction::divide(double from, double to) const {
  const auto integrate = [&](double start, double direction) {
    std::vector<ElementCount> counts{{start, 0}};
    for (double remaining = (to - from) / 2; remaining > 0;) {
      const auto [s, elements] = counts.back();
      const double step = std::min(at(s) / 3, remaining);
      counts.push_back({s + direction * step, elements + step / at(s + direction * step / 2)});
      remaining -= step;
    }
    return counts;
  };
  std::vector<ElementCount> counts = integrate(from, 1);
  const std::vector<ElementCount> rest = integrate(to, -1);
  const double total = counts.back().elements + rest.back().elements;
  for (auto c = rest.rbegin() + 1; c != rest.rend(); ++c) counts.push_back({c->s, total - c->elements});
  // A coarsened mesh rounds a half element down, so that three elements become one and not two.
  return equal_cuts(counts, max_oversize - 1 / coarsening_);
}

}  // namespace sgbem
