#include "solver/model/refine/refine.h"

#include <map>

#include "solver/base/error.h"
#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/geometry/outline/chains.h"
#include "solver/model/refine/size_field.h"
#include "solver/model/table.h"

namespace sgbem {
namespace {

class Refiner {
 public:
  Refiner(const Outline& outline, const Refinement& settings)
      : mesh_(make_mesh(outline, settings.corner_angle)),
        slope_(std::log(settings.growth)),
        largest_(settings.element_size > 0 ? settings.element_size : infinity),
        along_(mesh_.tags.size()),
        automatic_(automatic_sources(mesh_)) {
    std::vector<SizeSource> asked;
    for_each_row("Sizes", settings.sizes, [&](const Row& row) { add_row(row, asked); });
    asked_ = SizeSources(std::move(asked));
  }

  /// The new points inside an element.
  std::vector<Vec2> inner_points(int e, bool shared) {
    const auto [first, second] = mesh_.elements[e].nodes;
    const Vec2 from = mesh_.nodes[first].position;
    const Vec2 to = mesh_.nodes[second].position;
    std::vector<Vec2> points;
    if (const auto twin = divided_.find({to, from}); shared && twin != divided_.end()) {
      points.assign(twin->second.rbegin(), twin->second.rend());
    } else {
      for (const double xi : divide(e)) points.push_back(from + (mesh_.on_arc(e, xi) - mesh_.end(e, 0)));
      if (shared) divided_[{from, to}] = points;
    }
    elements_ += count(points) + 1;
    return points;
  }

  std::int8_t mark(int e, int end) const { return mesh_.nodes[mesh_.elements[e].nodes[end]].corner ? 1 : -1; }

 private:
  void add_row(const Row& row, std::vector<SizeSource>& asked) {
    const int tag = find_tag(mesh_.tags, row.cells[0]);
    along_[tag] = row.amount(1, "the size along the tag", 0);
    const double at_ends = row.amount(2, "the size at its ends", 0);
    for (const int e : mesh_.tagged(tag)) {
      if (along_[tag] > 0) asked.push_back({mesh_.end(e, 0), mesh_.end(e, 1), along_[tag]});
      for (const int node : mesh_.elements[e].nodes) {
        const Vec2 place = mesh_.nodes[node].place;
        if (at_ends > 0 && is_tag_end(mesh_, mesh_.nodes[node])) asked.push_back({place, place, at_ends});
      }
    }
  }

  /// Local coordinates along the element that part it into equal numbers of wanted sizes.
  std::vector<double> divide(int e) const {
    const Mesh::Element& element = mesh_.elements[e];
    const double length = element.length;
    // A size that the user gave for a tag replaces the automatic ones there.
    double given = infinity;
    for (const int tag : mesh_.tags_of(e)) given = std::min(given, along_[tag] > 0 ? along_[tag] : infinity);
    const double largest = std::min(largest_, given);
    const auto wanted = [&](double xi) {
      const Vec2 place = mesh_.on_arc(e, xi);
      const double size = asked_.size_at(place, slope_, std::min(largest, 2 * length));
      return (given < infinity ? size : automatic_.size_at(place, slope_, size)) / length;
    };
    const double stretch = mesh_.arc_length(e) / length;
    std::vector<double> fractions{0};
    std::vector<double> counts{0};
    while (fractions.back() < 1) {
      const double stride = std::min(wanted(fractions.back()) / 8, 1 - fractions.back());
      counts.push_back(counts.back() + stretch * stride / wanted(fractions.back() + stride / 2));
      fractions.push_back(fractions.back() + stride);
      if (!(elements_ + counts.back() <= most_elements && stride * length > 0) ||
          count(fractions) > 16 * most_elements) {
        throw Error("Refining the edge at " + to_text(mesh_.nodes[element.nodes[0]].position) +
                    " passes the limit of " + std::to_string(most_elements) +
                    " elements. Raise ElementSize, Growth or the sizes in Sizes.");
      }
    }
    const int parts = static_cast<int>(std::ceil(counts.back() - 1e-3));
    std::vector<double> cuts;
    for (int k = 1, i = 1; k < parts; ++k) {
      const double target = counts.back() * k / parts;
      while (counts[i] < target) ++i;
      cuts.push_back(std::lerp(fractions[i - 1], fractions[i], (target - counts[i - 1]) / (counts[i] - counts[i - 1])));
    }
    return cuts;
  }

  Mesh mesh_;
  double slope_;
  double largest_;
  std::vector<double> along_;  ///< by tag; 0 is automatic
  SizeSources automatic_;
  SizeSources asked_;
  std::map<std::pair<Vec2, Vec2>, std::vector<Vec2>> divided_;  ///< shared edges, so that their twins match
  int elements_ = 0;
};

}  // namespace

Outline refine(const Outline& outline, const Refinement& settings) {
  require(settings.element_size >= 0, "ElementSize", settings.element_size, "zero or a positive number");
  require(settings.growth >= 1, "Growth", settings.growth, "1 or more, such as 1.3");
  check_corner_angle(settings.corner_angle);
  Refiner refiner(outline, settings);
  Outline refined = outline;
  int element = 0;
  for (BodyOutline& body : refined.bodies) {
    for (Loop& loop : body.loops) {
      Loop finer{{}, {}, loop.body};
      for (int i = 0; i < count(loop.edges); ++i) {
        const std::vector<Vec2> inner = refiner.inner_points(element, loop.edges[i].shared);
        finer.points.push_back(loop.points[i]);
        finer.points.insert(finer.points.end(), inner.begin(), inner.end());
        const int first = count(finer.edges);
        finer.edges.insert(finer.edges.end(), inner.size() + 1,
                           {loop.edges[i].tag, loop.edges[i].shared, {-1, -1}, loop.edges[i].other_tags});
        finer.edges[first].marks[0] = refiner.mark(element, 0);
        finer.edges.back().marks[1] = refiner.mark(element++, 1);
      }
      if (!loop.closed()) finer.points.push_back(loop.points.back());
      loop = std::move(finer);
    }
  }
  require_element_count(refined.elements());
  return refined;
}

}  // namespace sgbem
