#include "solver/model/refine/size_field.h"

#include <map>

#include "solver/geometry/outline/candidates.h"
#include "solver/geometry/outline/chains.h"
#include "solver/geometry/outline/polygon.h"
#include "solver/geometry/outline/tips.h"

namespace sgbem {
namespace {

// Sizes and distances, as fractions of a body's size.
constexpr double plain_size = 1.0 / 16;
constexpr double corner_size = 1.0 / 80;
constexpr double touching_size = 1.0 / 3000;  ///< where curved edges first meet
constexpr double tip_size = 1.0 / 40000;      ///< where a corner meets an edge, since that contact stays very narrow
constexpr double thinnest_size = 1.0 / 250;
constexpr double sample_spacing = 1.0 / 120;
constexpr double widest_gap = 0.2;  ///< bodies further apart are not expected to meet
constexpr double near_gap = 0.015;  ///< beyond two bodies' least gap, edges this close may still come into contact
constexpr double level_gap = 1e-5;  ///< gaps that differ by less close together

// Sizes as fractions of a stretch that closes all at once.
constexpr double conforming_size = 1.0 / 32;
constexpr double sharp_end_size = 1.0 / 600;
constexpr double smooth_end_size = 1.0 / 200;

constexpr double wall_size = 0.3;      ///< of the thickness
constexpr double largest_turn = 0.08;  ///< radians
constexpr double gentle_slope = 0.06;

std::vector<int> numbers(int first, int size) {
  std::vector<int> all(size);
  std::iota(all.begin(), all.end(), first);
  return all;
}

class SourceFinder {
 public:
  explicit SourceFinder(const Mesh& mesh)
      : mesh_(mesh), all_(numbers(0, count(mesh.elements))), among_all_(mesh, all_), sizes_(mesh.bodies.size()) {
    // Twice the largest distance from the middle of the outline, which does not change when a body is turned.
    std::vector<Vec2> moments(sizes_.size());
    std::vector<double> lengths(sizes_.size());
    for (const int e : all_) {
      moments[mesh.elements[e].body] += mesh.elements[e].length * mesh.on_chord(e, 0.5);
      lengths[mesh.elements[e].body] += mesh.elements[e].length;
    }
    for (const Mesh::Node& node : mesh.nodes) {
      sizes_[node.body] = std::max(sizes_[node.body], 2 * norm(node.place - moments[node.body] / lengths[node.body]));
    }
  }

  std::vector<SizeSource> find() {
    for (const Mesh::Node& node : mesh_.nodes) {
      if (is_sharp(node) || is_tag_end(mesh_, node))
        sources_.push_back({node.place, node.place, corner_size * sizes_[node.body]});
    }
    for (const int e : all_) {
      const Mesh::Element& element = mesh_.elements[e];
      // A short element of the drawing stays, so its neighbours must grow from it.
      add_along(e, 0, 1,
                std::min({plain_size * sizes_[element.body], largest_turn / std::abs(element.curvature),
                          1.25 * element.length}));
    }
    std::vector<std::vector<Probe>> sampled;
    std::map<std::pair<int, int>, double> least_gaps;
    std::map<int, std::vector<int>> elements;  // this and the next are by body
    std::map<int, Candidates> candidates;
    for (const int e : all_) elements[mesh_.elements[e].body].push_back(e);
    for (const std::vector<int>& chain : chains(mesh_, all_, true)) {
      const int body = mesh_.elements[chain[0]].body;
      sampled.push_back(sample(chain, candidates.try_emplace(body, mesh_, elements[body]).first->second));
      for (const Probe& probe : sampled.back()) {
        // A body meets itself only across a narrow slot.
        double& least = least_gaps.try_emplace(probe.bodies, infinity).first->second;
        least = probe.bodies.first == probe.bodies.second ? 0 : std::min(least, std::max(probe.gap, 0.0));
      }
    }
    add_tips(least_gaps);
    for (std::vector<Probe>& probes : sampled) {
      for (Probe& probe : probes) {
        if (probe.gap > least_gaps.at(probe.bodies) + near_gap * probe.size) probe.gap = infinity;
      }
      add_facing(std::move(probes));
    }
    return std::move(sources_);
  }

 private:
  /// A point of an edge, with the gap to what it faces.
  struct Probe {
    int element;
    double xi;
    double gap = infinity;
    double size = 0;  ///< of the smaller of the two bodies
    std::pair<int, int> bodies;
  };

  Vec2 place(const Probe& probe) const { return mesh_.on_arc(probe.element, probe.xi); }

  void add_along(int element, double from, double to, double size) {
    sources_.push_back({mesh_.on_arc(element, from), mesh_.on_arc(element, to), size});
  }

  /// The signed distance to the nearest candidate that lies opposite a point, and that candidate.
  std::pair<double, int> opposite(int element, double xi, const Candidates& candidates) const {
    const Vec2 here = mesh_.on_arc(element, xi);
    const Vec2 normal = mesh_.arc_normal(element, xi);
    const int f = candidates.nearest(here, normal);
    if (f < 0) return {infinity, element};
    const double there = nearest_xi(here, mesh_.end(f, 0), mesh_.end(f, 1));
    const Vec2 theirs = mesh_.arc_normal(f, there);
    const Vec2 apart = here - mesh_.on_arc(f, there);
    const double slack =
        mesh_.tolerance + 0.05 * std::abs(mesh_.elements[f].curvature) * std::pow(mesh_.elements[f].length, 2);
    const bool faces =
        dot(normal, theirs) < -0.8 && std::abs(cross(theirs, apart)) <= 0.5 * std::abs(dot(theirs, apart)) + slack;
    return {faces ? dot(theirs, apart) : infinity, f};
  }

  Probe probe(int element, double xi) const {
    const auto [gap, f] = opposite(element, xi, among_all_);
    const int body = mesh_.elements[element].body;
    const double size = std::min(sizes_[body], sizes_[mesh_.elements[f].body]);
    const bool wall = mesh_.elements[f].body == body && gap < -mesh_.tolerance;
    return {element, xi, gap > -near_gap * size && gap < widest_gap * size && !wall ? gap : infinity, size,
            std::minmax({body, mesh_.elements[f].body})};
  }

  std::vector<Probe> sample(const std::vector<int>& chain, const Candidates& own) {
    const int body = mesh_.elements[chain[0]].body;
    std::vector<Probe> probes;
    for (const int e : chain) {
      const double spacing =
          std::min(sample_spacing * sizes_[body], largest_turn / std::abs(mesh_.elements[e].curvature));
      const int parts = static_cast<int>(std::ceil(mesh_.elements[e].length / spacing - 1e-6));
      for (int k = 0; k < std::max(parts, 1); ++k) {
        const double from = static_cast<double>(k) / std::max(parts, 1);
        const double to = static_cast<double>(k + 1) / std::max(parts, 1);
        probes.push_back(probe(e, from));
        const double wall = -wall_size * opposite(e, (from + to) / 2, own).first;
        if (wall > mesh_.tolerance && wall < plain_size * sizes_[body])
          add_along(e, from, to, std::max(wall, thinnest_size * sizes_[body]));
      }
    }
    probes.push_back(probe(chain.back(), 1));
    return probes;
  }

  /// Corners that are among the first places where two bodies meet.
  void add_tips(std::map<std::pair<int, int>, double> least_gaps) {
    std::vector<Tip> tips = find_tips(mesh_, all_, all_);
    const auto bodies = [&](const Tip& tip) -> std::pair<int, int> {
      return std::minmax({mesh_.nodes[tip.corner].body, mesh_.elements[tip.face].body});
    };
    const auto size = [&](const Tip& tip) { return std::min(sizes_[bodies(tip).first], sizes_[bodies(tip).second]); };
    std::erase_if(tips, [&](const Tip& tip) {
      return bodies(tip).first == bodies(tip).second || tip.gap < -near_gap * size(tip) ||
             tip.gap > widest_gap * size(tip);
    });
    for (const Tip& tip : tips) {
      double& least = least_gaps.try_emplace(bodies(tip), infinity).first->second;
      least = std::min(least, std::max(tip.gap, 0.0));
    }
    for (const Tip& tip : tips) {
      if (!tip.is_pointed() || tip.gap > least_gaps.at(bodies(tip)) + near_gap * size(tip)) continue;
      const Vec2 corner = mesh_.nodes[tip.corner].place;
      for (const Vec2 place : {corner, mesh_.on_arc(tip.face, tip.xi)})
        sources_.push_back({place, place, tip_size * size(tip)});
    }
  }

  void add_facing(std::vector<Probe> probes) {
    const auto is_near = [](const Probe& p) { return p.gap < infinity; };
    const auto by_gap = [](const Probe& a, const Probe& b) { return a.gap < b.gap; };
    if (mesh_.elements[probes.front().element].nodes[0] == mesh_.elements[probes.back().element].nodes[1] &&
        !is_sharp(mesh_.nodes[mesh_.elements[probes.front().element].nodes[0]])) {
      probes.pop_back();  // a ring: start where it is furthest from contact
      std::rotate(probes.begin(), std::max_element(probes.begin(), probes.end(), by_gap), probes.end());
      probes.push_back(probes.front());
    }
    for (auto first = std::find_if(probes.begin(), probes.end(), is_near); first != probes.end();) {
      const auto end = std::find_if_not(first, probes.end(), is_near);
      const auto closest = std::min_element(first, end, by_gap);
      const auto is_level = [&](const Probe& p) {
        return p.gap <= closest->gap + level_gap * closest->size + 4 * mesh_.rounding;
      };
      for (auto from = std::find_if(first, end, is_level); from != end;) {
        const auto to = std::find_if_not(from, end, is_level);
        add_stretch({from, to},
                    std::max(norm(place(*first) - place(*from)), norm(place(*(end - 1)) - place(*(to - 1)))));
        from = std::find_if(to, end, is_level);
      }
      first = std::find_if(end, probes.end(), is_near);
    }
  }

  /// A stretch that closes first. The contact may spread from it as far as `reach`.
  void add_stretch(std::span<const Probe> stretch, double reach) {
    if (stretch.size() <= 2) {
      const Vec2 point =
          place(lowest_near(stretch.front().gap <= stretch.back().gap ? stretch.front() : stretch.back()));
      if (reach > 0) sources_.push_back({point, point, touching_size * stretch[0].size, reach});
      return;
    }
    double length = 0;
    for (size_t i = 1; i < stretch.size(); ++i) length += norm(place(stretch[i]) - place(stretch[i - 1]));
    for (size_t i = 1; i < stretch.size(); ++i) {
      const double curved = largest_turn / 2 / std::abs(mesh_.elements[stretch[i].element].curvature);
      sources_.push_back({place(stretch[i - 1]), place(stretch[i]), std::min(conforming_size * length, curved), reach});
    }
    for (const Probe& end : {stretch.front(), stretch.back()}) {
      if (end.xi != 0 && end.xi != 1) continue;
      const Mesh::Node& node = mesh_.nodes[mesh_.elements[end.element].nodes[static_cast<int>(end.xi)]];
      const bool fillet = !is_sharp(node) &&
                          (mesh_.elements[node.before].curvature == 0) != (mesh_.elements[node.after].curvature == 0);
      if (is_sharp(node) || fillet)
        sources_.push_back({node.place, node.place, (fillet ? smooth_end_size : sharp_end_size) * length});
    }
  }

  /// Walks downhill in the gap, with ever smaller strides.
  Probe lowest_near(Probe best) const {
    double stride = sample_spacing * sizes_[mesh_.elements[best.element].body];
    for (; stride > touching_size * best.size / 2; stride /= 2) {
      const Probe centre = best;
      for (const int which : {0, 1}) {
        const bool leaves = centre.xi == which && !is_sharp(mesh_.nodes[mesh_.elements[centre.element].nodes[which]]);
        const int e = leaves ? mesh_.neighbour(centre.element, which) : centre.element;
        const double xi = (leaves ? 1 - which : centre.xi) + (2 * which - 1) * stride / mesh_.elements[e].length;
        const Probe trial = probe(e, std::clamp(xi, 0.0, 1.0));
        if (trial.gap < best.gap - mesh_.tolerance) best = trial;
      }
    }
    return best;
  }

  const Mesh& mesh_;
  std::vector<int> all_;
  Candidates among_all_;
  std::vector<double> sizes_;  ///< by body
  std::vector<SizeSource> sources_;
};

}  // namespace

double SizeSource::size_at(Vec2 place, double slope) const {
  const double distance = distance_to_segment(place, from, to);
  const double gentle = std::min(distance, gentle_reach);
  return size + std::min(slope, gentle_slope) * gentle + slope * (distance - gentle);
}

SizeSources::SizeSources(std::vector<SizeSource> sources) : sources_(std::move(sources)) {
  std::vector<Box> boxes(sources_.size());
  for (int k = 0; k < count(boxes); ++k) {
    for (const Vec2 end : {sources_[k].from, sources_[k].to}) boxes[k].add(end);
    smallest_ = std::min(smallest_, sources_[k].size);
    gentlest_ = std::max(gentlest_, sources_[k].gentle_reach);
  }
  if (!boxes.empty()) tree_.emplace(boxes);
}

double SizeSources::size_at(Vec2 place, double slope, double size) const {
  if (!tree_ || size <= smallest_) return size;
  const auto reach_of = [&] {  // beyond which no source can ask for less
    return std::min((size - smallest_) / std::min(slope, gentle_slope), gentlest_ + (size - smallest_) / slope);
  };
  double reach = reach_of();
  tree_->search(place, reach, [&](int k) {
    size = std::min(size, sources_[k].size_at(place, slope));
    reach = reach_of();
  });
  return size;
}

std::vector<SizeSource> automatic_sources(const Mesh& mesh) { return SourceFinder(mesh).find(); }

}  // namespace sgbem
