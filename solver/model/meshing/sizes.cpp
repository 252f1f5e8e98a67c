#include "solver/model/meshing/sizes.h"

namespace sgbem {
namespace {

/// The logarithm of the largest ratio of neighbouring elements, which is then 1.4.
constexpr double slope = 0.34;

/// A stretch of up to this many sizes is one element. The value is one that even spacings do not hit.
constexpr double oversize = 1.13;

}  // namespace

Sizes::Sizes(const Geometry& geometry, int track, const std::vector<MeshPlan::Limit>& limits, double least, double most)
    : track_(geometry.tracks()[track]), knots_{0, track_.length()} {
  std::vector<MeshPlan::Limit> own;
  for (const auto& [stretch, size] : limits) {
    if (stretch.track != track) continue;
    const double from = track_.wrapped(stretch.from);
    const double to = from + stretch.length();
    own.push_back({{track, from, std::min(to, track_.length())}, std::max(size, least)});
    if (track_.closed && to > track_.length()) own.push_back({{track, 0, track_.wrapped(to)}, own.back().size});
  }
  for (const MeshPlan::Limit& limit : own) knots_.insert(knots_.end(), {limit.stretch.from, limit.stretch.to});
  std::sort(knots_.begin(), knots_.end());
  knots_.erase(std::unique(knots_.begin(), knots_.end()), knots_.end());
  values_.assign(knots_.size(), most);
  caps_.assign(knots_.size(), most);
  for (const auto& [stretch, size] : own) {
    auto k = std::lower_bound(knots_.begin(), knots_.end(), stretch.from) - knots_.begin();
    for (; k < count(knots_) && knots_[k] <= stretch.to; ++k) {
      values_[k] = std::min(values_[k], size);
      if (knots_[k] < stretch.to) caps_[k] = std::min(caps_[k], size);
    }
  }
  for (int lap = 0; lap < (track_.closed ? 2 : 1); ++lap) {
    if (track_.closed) values_.front() = values_.back() = std::min(values_.front(), values_.back());
    for (int k = 1; k < count(knots_); ++k)
      values_[k] = std::min(values_[k], values_[k - 1] + slope * (knots_[k] - knots_[k - 1]));
    for (int k = count(knots_) - 1; k > 0; --k)
      values_[k - 1] = std::min(values_[k - 1], values_[k] + slope * (knots_[k] - knots_[k - 1]));
  }
}

double Sizes::at(double s) const {
  s = track_.wrapped(s);
  const auto k = std::upper_bound(knots_.begin() + 1, knots_.end() - 1, s) - knots_.begin();
  return std::min({caps_[k - 1], values_[k - 1] + slope * (s - knots_[k - 1]), values_[k] + slope * (knots_[k] - s)});
}

/// It counts from both ends toward the middle, so that a symmetric model gets a symmetric mesh.
std::vector<double> Sizes::divide(double from, double to) const {
  struct Count {
    double s, elements;
  };
  const auto march = [&](double start, double way) {
    std::vector<Count> counts{{start, 0}};
    for (double left = (to - from) / 2; left > 0;) {
      const auto [s, elements] = counts.back();
      const double stride = std::min(at(s) / 3, left);
      counts.push_back({s + way * stride, elements + stride / at(s + way * stride / 2)});
      left -= stride;
    }
    return counts;
  };
  std::vector<Count> counts = march(from, 1);
  const std::vector<Count> rest = march(to, -1);
  const double total = counts.back().elements + rest.back().elements;
  for (auto c = rest.rbegin() + 1; c != rest.rend(); ++c) counts.push_back({c->s, total - c->elements});
  const int parts = static_cast<int>(std::ceil(total - (oversize - 1)));
  std::vector<double> cuts;
  for (int k = 1, i = 1; k < parts; ++k) {
    const double target = total * k / parts;
    while (counts[i].elements < target) ++i;
    cuts.push_back(std::lerp(counts[i - 1].s, counts[i].s,
                             (target - counts[i - 1].elements) / (counts[i].elements - counts[i - 1].elements)));
  }
  return cuts;
}

}  // namespace sgbem
