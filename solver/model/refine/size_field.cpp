#include "solver/model/refine/size_field.h"

#include <map>

#include "solver/geometry/outline/chains.h"
#include "solver/geometry/outline/element_search.h"
#include "solver/geometry/outline/polygon.h"
#include "solver/geometry/outline/tips.h"
#include "solver/model/meshing/plan.h"

namespace sgbem {
namespace {

constexpr double default_size = 1.0 / 16;             ///< element size away from all features, over the body's size
constexpr double corner_size = 1.0 / 80;              ///< element size at corners and tag ends, over the body's size
constexpr double contact_size_fraction = 1.0 / 3000;  ///< element size at first contact, over the body's size
constexpr double tip_size = 1.0 / 40000;      ///< element size where a corner indents an edge, over the body's size
constexpr double min_wall_size = 1.0 / 250;   ///< lower limit of the element size on thin walls, over the body's size
constexpr double sample_spacing = 1.0 / 120;  ///< maximum spacing of the gap samples, over the body's size
constexpr double max_gap = 0.2;  ///< bodies are not expected to touch across a gap above this fraction of their size

constexpr double conforming_size = 1.0 / 32;   ///< element size in a conforming contact, over the contact's length
constexpr double sharp_end_size = 1.0 / 600;   ///< element size at a conforming contact's sharp end, over its length
constexpr double smooth_end_size = 1.0 / 200;  ///< element size at a conforming contact's rounded end, over its length

constexpr double wall_size = 0.3;  ///< the element size along a thin wall, as a fraction of the wall's thickness
constexpr double max_turning_angle = 0.08;  ///< the maximum turning angle of one element, in radians
constexpr double slow_gradient = 0.06;      ///< the maximum slope of the element size where a contact zone will spread

class SourceFinder {
 public:
  explicit SourceFinder(const Mesh& mesh)
      : mesh_(mesh), all_(index_range(count(mesh.elements))), search_(mesh, all_), sizes_(mesh.bodies.size()) {
    // A body's size is twice the largest distance from its boundary's centroid, which is invariant under rotation.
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
      // Short input elements are kept, so their neighbours must be graded from them.
      add_along(e, 0, 1,
                std::min({default_size * sizes_[element.body], max_turning_angle / std::abs(element.curvature),
                          1.25 * element.length}));
    }
    std::vector<std::vector<GapSample>> sampled;
    std::map<std::pair<int, int>, double> min_gaps;
    std::map<int, std::vector<int>> elements;  // `elements` and `candidates` are keyed by body
    std::map<int, ElementSearch> candidates;
    for (const int e : all_) elements[mesh_.elements[e].body].push_back(e);
    for (const std::vector<int>& chain : chains(mesh_, all_, true)) {
      const int body = mesh_.elements[chain[0]].body;
      sampled.push_back(sample_chain(chain, candidates.try_emplace(body, mesh_, elements[body]).first->second));
      for (const GapSample& sample : sampled.back()) {
        // Self-contact occurs only across a narrow slot, so its reference gap is zero.
        double& min_gap = min_gaps.try_emplace(sample.bodies, infinity).first->second;
        min_gap = sample.bodies.first == sample.bodies.second ? 0 : std::min(min_gap, std::max(sample.gap, 0.0));
      }
    }
    add_tips(min_gaps);
    for (std::vector<GapSample>& samples : sampled) {
      for (GapSample& sample : samples) {
        if (sample.gap > min_gaps.at(sample.bodies) + near_gap * sample.size) sample.gap = infinity;
      }
      add_contact_zones(std::move(samples));
    }
    return std::move(sources_);
  }

 private:
  /// A sample point on the boundary, with the gap to the edge that it faces.
  struct GapSample {
    int element;
    double xi;
    double gap = infinity;
    double size = 0;  ///< the size of the smaller of the two bodies
    std::pair<int, int> bodies;
  };

  Vec2 place(const GapSample& sample) const { return mesh_.on_arc(sample.element, sample.xi); }

  void add_along(int element, double from, double to, double size) {
    sources_.push_back({mesh_.on_arc(element, from), mesh_.on_arc(element, to), size});
  }

  /// Returns the signed gap to the closest opposing element (infinite unless directly opposite), and that element.
  std::pair<double, int> opposite(int element, double xi, const ElementSearch& candidates) const {
    const Vec2 here = mesh_.on_arc(element, xi);
    const Vec2 normal = mesh_.arc_normal(element, xi);
    const int f = candidates.nearest(here, normal);
    if (f < 0) return {infinity, element};
    const double other_xi = closest_xi(here, mesh_.end(f, 0), mesh_.end(f, 1));
    const Vec2 other_normal = mesh_.arc_normal(f, other_xi);
    const Vec2 offset = here - mesh_.on_arc(f, other_xi);
    const double tolerance =
        mesh_.tolerance + 0.05 * std::abs(mesh_.elements[f].curvature) * std::pow(mesh_.elements[f].length, 2);
    const bool faces = dot(normal, other_normal) < -0.8 &&
                       std::abs(cross(other_normal, offset)) <= 0.5 * std::abs(dot(other_normal, offset)) + tolerance;
    return {faces ? dot(other_normal, offset) : infinity, f};
  }

  GapSample sample(int element, double xi) const {
    const auto [gap, f] = opposite(element, xi, search_);
    const int body = mesh_.elements[element].body;
    const double size = std::min(sizes_[body], sizes_[mesh_.elements[f].body]);
    const bool wall = mesh_.elements[f].body == body && gap < -mesh_.tolerance;
    return {element, xi, gap > -near_gap * size && gap < max_gap * size && !wall ? gap : infinity, size,
            std::minmax({body, mesh_.elements[f].body})};
  }

  std::vector<GapSample> sample_chain(const std::vector<int>& chain, const ElementSearch& own) {
    const int body = mesh_.elements[chain[0]].body;
    std::vector<GapSample> samples;
    for (const int e : chain) {
      const double spacing =
          std::min(sample_spacing * sizes_[body], max_turning_angle / std::abs(mesh_.elements[e].curvature));
      const int parts = std::max(static_cast<int>(std::ceil(mesh_.elements[e].length / spacing - 1e-6)), 1);
      for (int k = 0; k < parts; ++k) {
        const double from = static_cast<double>(k) / parts;
        const double to = static_cast<double>(k + 1) / parts;
        samples.push_back(sample(e, from));
        const double wall = -wall_size * opposite(e, (from + to) / 2, own).first;
        if (wall > mesh_.tolerance && wall < default_size * sizes_[body])
          add_along(e, from, to, std::max(wall, min_wall_size * sizes_[body]));
      }
    }
    samples.push_back(sample(chain.back(), 1));
    return samples;
  }

  /// Prescribes small elements at indenting corners that are among the first points of contact between two bodies.
  void add_tips(std::map<std::pair<int, int>, double> min_gaps) {
    std::vector<Tip> tips = find_tips(mesh_, all_, all_);
    const auto bodies = [&](const Tip& tip) -> std::pair<int, int> {
      return std::minmax({mesh_.nodes[tip.corner].body, mesh_.elements[tip.face].body});
    };
    const auto size = [&](const Tip& tip) { return std::min(sizes_[bodies(tip).first], sizes_[bodies(tip).second]); };
    std::erase_if(tips, [&](const Tip& tip) {
      return bodies(tip).first == bodies(tip).second || tip.gap < -near_gap * size(tip) ||
             tip.gap > max_gap * size(tip);
    });
    for (const Tip& tip : tips) {
      double& min_gap = min_gaps.try_emplace(bodies(tip), infinity).first->second;
      min_gap = std::min(min_gap, std::max(tip.gap, 0.0));
    }
    for (const Tip& tip : tips) {
      if (!tip.is_pointed() || tip.gap > min_gaps.at(bodies(tip)) + near_gap * size(tip)) continue;
      const Vec2 corner = mesh_.nodes[tip.corner].place;
      for (const Vec2 place : {corner, mesh_.on_arc(tip.face, tip.xi)})
        sources_.push_back({place, place, tip_size * size(tip)});
    }
  }

  void add_contact_zones(std::vector<GapSample> samples) {
    const auto is_near = [](const GapSample& p) { return p.gap < infinity; };
    const int start = mesh_.elements[samples.front().element].nodes[0];
    if (start == mesh_.elements[samples.back().element].nodes[1] && !is_sharp(mesh_.nodes[start])) {
      samples.pop_back();  // on a smooth closed loop, restart the samples at the largest gap
      std::rotate(samples.begin(), std::ranges::max_element(samples, {}, &GapSample::gap), samples.end());
      samples.push_back(samples.front());
    }
    for (auto first = std::find_if(samples.begin(), samples.end(), is_near); first != samples.end();) {
      const auto end = std::find_if_not(first, samples.end(), is_near);
      const auto closest = std::ranges::min_element(first, end, {}, &GapSample::gap);
      const auto closes_first = [&](const GapSample& p) {
        return p.gap <= closest->gap + uniform_gap_tolerance * closest->size + 4 * mesh_.rounding;
      };
      for (auto from = std::find_if(first, end, closes_first); from != end;) {
        const auto to = std::find_if_not(from, end, closes_first);
        add_zone({from, to}, std::max(norm(place(*first) - place(*from)), norm(place(*(end - 1)) - place(*(to - 1)))));
        from = std::find_if(to, end, closes_first);
      }
      first = std::find_if(end, samples.end(), is_near);
    }
  }

  /// Prescribes element sizes on a stretch of boundary that touches first, from which contact may spread by `reach`.
  void add_zone(std::span<const GapSample> zone, double reach) {
    if (zone.size() <= 2) {
      const Vec2 point = place(minimise_gap(zone.front().gap <= zone.back().gap ? zone.front() : zone.back()));
      if (reach > 0) sources_.push_back({point, point, contact_size_fraction * zone[0].size, reach});
      return;
    }
    double length = 0;
    for (size_t i = 1; i < zone.size(); ++i) length += norm(place(zone[i]) - place(zone[i - 1]));
    for (size_t i = 1; i < zone.size(); ++i) {
      const double curved = max_turning_angle / 2 / std::abs(mesh_.elements[zone[i].element].curvature);
      sources_.push_back({place(zone[i - 1]), place(zone[i]), std::min(conforming_size * length, curved), reach});
    }
    for (const GapSample& end : {zone.front(), zone.back()}) {
      if (end.xi != 0 && end.xi != 1) continue;
      const Mesh::Node& node = mesh_.nodes[mesh_.elements[end.element].nodes[static_cast<int>(end.xi)]];
      const bool fillet = !is_sharp(node) &&
                          (mesh_.elements[node.before].curvature == 0) != (mesh_.elements[node.after].curvature == 0);
      if (is_sharp(node) || fillet)
        sources_.push_back({node.place, node.place, (fillet ? smooth_end_size : sharp_end_size) * length});
    }
  }

  /// Returns the local minimum of the gap near `best`, by a pattern search that halves its step.
  GapSample minimise_gap(GapSample best) const {
    double step = sample_spacing * sizes_[mesh_.elements[best.element].body];
    for (; step > contact_size_fraction * best.size / 2; step /= 2) {
      const GapSample centre = best;
      for (const int which : {0, 1}) {
        const bool leaves = centre.xi == which && !is_sharp(mesh_.nodes[mesh_.elements[centre.element].nodes[which]]);
        const int e = leaves ? mesh_.neighbour(centre.element, which) : centre.element;
        const double xi = (leaves ? 1 - which : centre.xi) + (2 * which - 1) * step / mesh_.elements[e].length;
        const GapSample trial = sample(e, std::clamp(xi, 0.0, 1.0));
        if (trial.gap < best.gap - mesh_.tolerance) best = trial;
      }
    }
    return best;
  }

  const Mesh& mesh_;
  std::vector<int> all_;
  ElementSearch search_;
  std::vector<double> sizes_;  ///< the size of each body
  std::vector<SizeSource> sources_;
};

}  // namespace

SizeField::SizeField(std::vector<SizeSource> sources) : sources_(std::move(sources)) {
  std::vector<Box> boxes(sources_.size());
  for (int k = 0; k < count(boxes); ++k) {
    for (const Vec2 end : {sources_[k].from, sources_[k].to}) boxes[k].add(end);
    min_size_ = std::min(min_size_, sources_[k].size);
    max_slow_radius_ = std::max(max_slow_radius_, sources_[k].slow_growth_radius);
  }
  if (!boxes.empty()) tree_.emplace(boxes);
}

double SizeField::size_at(Vec2 place, double slope, double size) const {
  if (!tree_ || size <= min_size_) return size;
  const auto reach_of = [&] {  // the distance beyond which no prescribed element size can lower `size`
    return std::min((size - min_size_) / std::min(slope, slow_gradient), max_slow_radius_ + (size - min_size_) / slope);
  };
  double reach = reach_of();
  tree_->search(place, reach, [&](int k) {
    const SizeSource& source = sources_[k];
    const double distance = distance_to_segment(place, source.from, source.to);
    const double slow = std::min(distance, source.slow_growth_radius);
    size = std::min(size, source.size + std::min(slope, slow_gradient) * slow + slope * (distance - slow));
    reach = reach_of();
  });
  return size;
}

std::vector<SizeSource> automatic_sources(const Mesh& mesh) { return SourceFinder(mesh).find(); }

}  // namespace sgbem
