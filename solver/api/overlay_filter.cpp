#include "solver/api/filters.h"
#include "solver/api/output_arrays.h"
#include "solver/geometry/span.h"

namespace sgbem {
namespace {

// These lengths are fractions of the view's size.
constexpr double typical_arrow = 0.05;  ///< the length of the arrow of the typical traction
constexpr double arrow_spacing = 0.025;
constexpr double arrow_head = 0.009;
constexpr double peak_ring = 0.011;
constexpr double peak_label = 0.04;  ///< the height of the label
/// Arrows are left out below the first multiple of the typical traction, and cut off at the second.
constexpr double min_arrow_traction = 0.05;
constexpr double max_arrow_traction = 1.5;

const Array& array_of(const Arrays& arrays, const char* name, int components, int tuples) {
  const Array* array = arrays.find(name);
  if (array == nullptr || array->components != components || count(array->numbers) != components * tuples) {
    throw Error("The input of SGBEMOverlay lacks the array " + in_quotes(name) +
                ". Connect it straight to SGBEMContact, or for the peak to SGBEMInterior.");
  }
  return *array;
}

Vec2 point_of(const DataSet& data, int point) { return {data.points[3 * point], data.points[3 * point + 1]}; }

/// Calls `visit` with the two points and the smooth curve of each line cell.
void for_each_curve(const DataSet& data,
                    const std::function<void(std::array<int, 2>, const Span&, int pieces)>& visit) {
  const std::vector<double>& tilts = array_of(data.cell_data, tilts_array, 2, data.cell_count()).numbers;
  for (int c = 0; c < data.cell_count(); ++c) {
    if (data.offsets[c + 1] - data.offsets[c] != 2) continue;
    const std::array ends{data.connectivity[data.offsets[c]], data.connectivity[data.offsets[c] + 1]};
    const std::array own{tilts[2 * c], tilts[2 * c + 1]};
    if (point_of(data, ends[0]) != point_of(data, ends[1]))
      visit(ends, {point_of(data, ends[0]), point_of(data, ends[1]), own}, drawn_pieces(own));
  }
}

DataSet curves_of(const DataSet& input) {
  DataSet output{input.points};
  for_each_curve(input, [&](std::array<int, 2> ends, const Span& curve, int pieces) {
    for (int k = 1, last = ends[0]; k <= pieces; ++k) {
      const int next = k == pieces ? ends[1] : output.point_count();
      if (const Vec2 point = curve.at(1.0 * k / pieces); k < pieces)
        output.points.insert(output.points.end(), {point.x, point.y, input.points[2]});
      add_cell(output, DataSet::line, std::array{last, next});
      last = next;
    }
  });
  return output;
}

/// Each half of an element has the status of its node. The open ones are left out, so that they hide no stress.
DataSet closed_edges_of(const DataSet& input) {
  const std::vector<double>& status = array_of(input.point_data, "ContactStatus", 1, input.point_count()).numbers;
  DataSet output;
  std::vector<int> statuses;
  for_each_curve(input, [&](std::array<int, 2> ends, const Span& curve, int pieces) {
    for (int k = 0; k < 2 * pieces; ++k) {
      const auto own = static_cast<int>(status[ends[k / pieces]]);
      if (own <= Status::open) continue;
      add_cell(output, DataSet::line, std::array{curve.at(0.5 * k / pieces), curve.at(0.5 * (k + 1) / pieces)},
               input.points[2]);
      statuses.push_back(own);
    }
  });
  output.cell_data.push_back(make_array("ClosedStatus", statuses));
  return output;
}

/// Draws the tractions of loads and supports at even intervals, outside the bodies. Those of contacts have their plot.
DataSet arrows_of(const DataSet& input, double size, double typical) {
  const Array& tractions = array_of(input.point_data, "Traction", 3, input.point_count());
  const std::vector<double>& status = array_of(input.point_data, "ContactStatus", 1, input.point_count()).numbers;
  const double spacing = arrow_spacing * size;
  DataSet output;
  double ahead = 0;  // the distance along the outline to the next arrow
  for_each_curve(input, [&](std::array<int, 2> ends, const Span& curve, int) {
    const auto traction_at = [&](double xi) {
      return lerp(vector_of(tractions, ends[0]), vector_of(tractions, ends[1]), xi);
    };
    const bool is_loaded = std::min(norm(traction_at(0)), norm(traction_at(1))) > 0 &&
                           std::max(status[ends[0]], status[ends[1]]) <= Status::open;
    const double step = std::max(spacing, curve.length() / 64);  // an element may be far longer than the view
    for (; is_loaded && ahead <= curve.length(); ahead += step) {
      const double xi = ahead / curve.length();
      const double fraction = norm(traction_at(xi)) / typical;
      if (!(fraction > min_arrow_traction)) continue;
      const Vec2 direction = unit(traction_at(xi));
      const Vec2 arrow = typical_arrow * size * std::min(fraction, max_arrow_traction) * direction;
      const Vec2 tip = curve.at(xi) + (dot(arrow, curve.normal(xi)) > 0 ? arrow : Vec2{});
      const Vec2 head = std::min(arrow_head * size, norm(arrow) / 2) * direction;
      add_cell(output, DataSet::polyline, std::array{tip - arrow, tip}, input.points[2]);
      add_cell(output, DataSet::polyline, std::array{tip - head + 0.4 * left(head), tip, tip - head - 0.4 * left(head)},
               input.points[2]);
    }
    ahead = std::max(0.0, ahead - curve.length());
  });
  return output;
}

/// Draws a ring around the highest regular von Mises stress, and a label with its value.
Picture peak_of(const DataSet& input, double size) {
  const std::vector<double>& stress = array_of(input.point_data, "VonMises", 1, input.point_count()).numbers;
  const std::vector<double>& singular = array_of(input.point_data, singular_array, 1, input.point_count()).numbers;
  const auto regular = [&](int i) { return singular[i] == 0 ? stress[i] : 0; };
  const int highest = std::ranges::max(index_range(input.point_count()), {}, regular);
  Picture picture{.height = input.points[2], .size = size};
  if (!(regular(highest) > 0)) return picture;
  const Vec2 centre = point_of(input, highest);
  Box all;
  for (int i = 0; i < input.point_count(); ++i) all.add(point_of(input, i));
  constexpr int ring_points = 24;
  std::vector<Vec2> ring;
  for (int k = 0; k <= ring_points; ++k)
    ring.push_back(centre +
                   peak_ring * size * Vec2{std::cos(2 * pi * k / ring_points), std::sin(2 * pi * k / ring_points)});
  bool is_on_flank = false;
  for (int k = 0; k < count(input.connectivity); ++k) {
    for (int corner = k - k % 3;
         input.connectivity[k] == highest && corner < std::min(k - k % 3 + 3, count(input.connectivity)); ++corner)
      is_on_flank |= stress[input.connectivity[corner]] > stress[highest];
  }
  const std::string text = (is_on_flank ? "peak > " : "peak ") + with_digits(stress[highest], 3);
  const Vec2 half = peak_label * size / 2 * Vec2{0.45 * count(text), 1};
  // The label points toward the middle of the model, but not across the axis of a body of revolution.
  const double room = std::max(2 * half.x + 4 * peak_ring * size, (all.high.x - all.low.x) / 2 + peak_ring * size);
  const Vec2 away = unit({centre.x - all.low.x > room ? -1.0 : 1.0, 1});
  const Vec2 corner = centre + 5 * peak_ring * size * away;
  const Vec2 middle = corner + Vec2{std::copysign(half.x, away.x), half.y};
  picture.shapes = {{Picture::Role::load, ring}, {Picture::Role::load, {centre + peak_ring * size * away, corner}}};
  picture.labels.push_back({.role = Picture::Role::load, .text = text, .text_box = {middle - half, middle + half}});
  return picture;
}

/// SGBEMOverlay. It makes the lines that the pictures of a result draw over the stress.
class OverlayFilter final : public Filter {
 public:
  OverlayFilter() : Filter({"Output"}) {}

 private:
  enum Content { curves, status, arrows, peak };

  void execute(std::vector<DataSet>& outputs) override {
    if (input_.empty() || input_[0].points.empty()) return;
    const double size = properties.number("ViewSize");
    require(size > 0, "ViewSize", size, "a positive number");
    switch (static_cast<Content>(properties.number("Content"))) {
      case curves:
        outputs[0] = curves_of(input_[0]);
        break;
      case status:
        outputs[0] = closed_edges_of(input_[0]);
        break;
      case arrows:
        outputs[0] = arrows_of(input_[0], size, properties.number("TypicalTraction"));
        break;
      case peak:
        outputs[0] = picture_arrays(peak_of(input_[0], size), font);
    }
  }
};

}  // namespace

std::unique_ptr<Filter> make_overlay_filter() { return std::make_unique<OverlayFilter>(); }

}  // namespace sgbem
