#include "solver/model/refine/refine.h"

#include "solver/base/error.h"
#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/geometry/outline/chains.h"
#include "solver/model/meshing/size_function.h"
#include "solver/model/refine/size_field.h"
#include "solver/model/table.h"

namespace sgbem {
namespace {

class Refiner {
 public:
  Refiner(const Outline& outline, const Refinement& settings)
      : mesh_(make_mesh(outline, settings.corner_angle)),
        gradient_(std::log(settings.growth)),
        max_size_(settings.element_size > 0 ? settings.element_size : infinity),
        tag_sizes_(mesh_.tags.size()),
        automatic_(automatic_sources(mesh_)) {
    std::vector<SizeSource> requested;
    for_each_row("Sizes", settings.sizes, [&](const Row& row) { add_row(row, requested); });
    requested_ = SizeField(std::move(requested));
  }

  /// Returns the new points inside element e. Both copies of an edge `shared` by two surfaces get the same points.
  std::vector<Vec2> inner_points(int e, bool shared) {
    const auto [first, second] = mesh_.elements[e].nodes;
    const Vec2 from = mesh_.nodes[first].position;
    const Vec2 to = mesh_.nodes[second].position;
    std::vector<Vec2> points;
    if (const auto twin = shared_points_.find({to, from}); shared && twin != shared_points_.end()) {
      points.assign(twin->second.rbegin(), twin->second.rend());
    } else {
      for (const double xi : divide(e)) points.push_back(from + (mesh_.on_arc(e, xi) - mesh_.end(e, 0)));
      if (shared) shared_points_[{from, to}] = points;
    }
    elements_ += count(points) + 1;
    return points;
  }

  std::int8_t corner_mark(int e, int end) const { return mesh_.nodes[mesh_.elements[e].nodes[end]].corner ? 1 : -1; }

 private:
  void add_row(const Row& row, std::vector<SizeSource>& requested) {
    const int tag = find_tag(mesh_.tags, row.cells[0]);
    tag_sizes_[tag] = row.non_negative(1, "the size along the tag", 0);
    const double at_ends = row.non_negative(2, "the size at its ends", 0);
    for (const int e : mesh_.tagged(tag)) {
      if (tag_sizes_[tag] > 0) requested.push_back({mesh_.end(e, 0), mesh_.end(e, 1), tag_sizes_[tag]});
      for (const int node : mesh_.elements[e].nodes) {
        const Vec2 place = mesh_.nodes[node].place;
        if (at_ends > 0 && is_tag_end(mesh_, mesh_.nodes[node])) requested.push_back({place, place, at_ends});
      }
    }
  }

  /// Returns the local coordinates of the interior nodes that equidistribute the integral of ds / (target size).
  std::vector<double> divide(int e) const {
    const Mesh::Element& element = mesh_.elements[e];
    const double length = element.length;
    // A size from the table Sizes overrides the automatic sizes on its tag.
    double given = infinity;
    for (const int tag : mesh_.tags_of(e)) given = std::min(given, tag_sizes_[tag] > 0 ? tag_sizes_[tag] : infinity);
    const double max_size = std::min(max_size_, given);
    const auto target_size = [&](double xi) {
      const Vec2 place = mesh_.on_arc(e, xi);
      const double size = requested_.size_at(place, gradient_, std::min(max_size, 2 * length));
      return (given < infinity ? size : automatic_.size_at(place, gradient_, size)) / length;
    };
    const double arc_to_chord = mesh_.arc_length(e) / length;
    std::vector<ElementCount> counts{{0, 0}};
    while (counts.back().s < 1) {
      const auto [xi, elements] = counts.back();
      const double step = std::min(target_size(xi) / 8, 1 - xi);
      counts.push_back({xi + step, elements + arc_to_chord * step / target_size(xi + step / 2)});
      if (!(elements_ + counts.back().elements <= max_model_elements && step * length > 0) ||
          count(counts) > 16 * max_model_elements) {
        throw Error("Refining the edge at " + to_text(mesh_.nodes[element.nodes[0]].position) +
                    " passes the limit of " + std::to_string(max_model_elements) +
                    " elements. Raise ElementSize, Growth or the sizes in Sizes.");
      }
    }
    return equal_cuts(counts, 1e-3);
  }

  Mesh mesh_;
  double gradient_;
  double max_size_;
  std::vector<double> tag_sizes_;  ///< the requested element size along each tag; 0 for automatic
  SizeField automatic_;
  SizeField requested_;
  std::map<std::pair<Vec2, Vec2>, std::vector<Vec2>> shared_points_;  ///< the new points of each shared edge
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
        finer.edges[first].marks[0] = refiner.corner_mark(element, 0);
        finer.edges.back().marks[1] = refiner.corner_mark(element++, 1);
      }
      if (!loop.closed()) finer.points.push_back(loop.points.back());
      loop = std::move(finer);
    }
  }
  require_element_count(refined.elements());
  return refined;
}

}  // namespace sgbem
