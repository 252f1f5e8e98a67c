// Redraws the rigid bodies of a random model as open lines.
#include <set>
#include <utility>

#include "solver/base/text.h"
#include "testing/support/generator_parts.h"

namespace sgbem::test {
namespace {

/// The largest prescribed rotation, in radians, that keeps a cut in the far side of a disc out of the contact.
constexpr double max_disc_rotation = 2.5;

struct Segment {
  std::array<Vec2, 2> ends;
  std::string tag;

  Vec2 vector() const { return ends[1] - ends[0]; }
};

/// Returns a body's segments in the order in which they were drawn.
std::vector<Segment> segments_of(const Drawing& drawing, int body) {
  std::vector<Segment> segments;
  for (const Drawing::Cell& line : drawing.lines) {
    for (int i = 1; i < count(line.points) && line.body == body; ++i)
      segments.push_back({{drawing.points[line.points[i - 1]], drawing.points[line.points[i]]}, line.tag});
  }
  return segments;
}

bool body_has_tag(const Drawing& drawing, int body, const std::string& tag) {
  return std::ranges::any_of(drawing.lines, [&](const auto& line) { return line.body == body && line.tag == tag; });
}

bool are_joined(const Segment& first, const Segment& second) { return norm(second.ends[0] - first.ends[1]) < 1e-10; }

/// Returns the tags that Contacts pairs with a tag of the body.
std::set<std::string> opposing_tags(const Case& model, int body) {
  const Table& contacts = model.setup.contacts;
  std::set<std::string> tags;
  for (int cell = 0; cell < count(contacts); cell += 4) {
    for (const int side : {0, 1}) {
      if (body_has_tag(model.drawing, body, contacts[cell + side])) tags.insert(contacts[cell + 1 - side]);
    }
  }
  return tags;
}

/// Returns the loop that has the body's contact segments, reordered to start with them, and their number.
std::pair<std::vector<Segment>, int> contact_loop(const Case& model, int body) {
  std::vector<std::vector<Segment>> loops;
  for (const Segment& segment : segments_of(model.drawing, body)) {
    if (loops.empty() || !are_joined(loops.back().back(), segment)) loops.emplace_back();
    loops.back().push_back(segment);
  }
  const auto is_contact = [&](const Segment& segment) { return contains(model.setup.contacts, segment.tag); };
  auto loop = *std::ranges::find_if(loops, [&](const auto& each) { return std::ranges::any_of(each, is_contact); });
  const auto first =
      std::ranges::adjacent_find(loop, [&](auto& a, auto& b) { return !is_contact(a) && is_contact(b); });
  if (first != loop.end()) std::rotate(loop.begin(), first + 1, loop.end());
  return {loop, static_cast<int>(std::ranges::count_if(loop, is_contact))};
}

/// Returns the index of the first cell of each row of BoundaryConditions that acts on the body.
std::vector<int> condition_rows(const Case& model, int body) {
  std::vector<int> rows;
  for (int cell = 0; cell < count(model.setup.boundary_conditions); cell += 3) {
    if (body_has_tag(model.drawing, body, model.setup.boundary_conditions[cell])) rows.push_back(cell);
  }
  return rows;
}

/// Returns whether the body, if rigid, could be one open line: its contact edges are contiguous and oppose other
/// bodies, and its boundary conditions are its own and prescribe or load only a rigid-body motion.
bool can_be_open_line(const Case& model, int body) {
  const auto [loop, contact_segments] = contact_loop(model, body);
  const auto in_contact = [&](const Segment& segment) { return contains(model.setup.contacts, segment.tag); };
  const auto is_own = [&](const std::string& tag) { return body_has_tag(model.drawing, body, tag); };
  if (std::ranges::count_if(segments_of(model.drawing, body), in_contact) != contact_segments ||
      !std::all_of(loop.begin(), loop.begin() + contact_segments, in_contact) ||
      std::ranges::any_of(opposing_tags(model, body), is_own))
    return false;
  const Table& conditions = model.setup.boundary_conditions;
  const std::vector<int> rows = condition_rows(model, body);
  return !rows.empty() && std::ranges::all_of(rows, [&](int cell) {
    const std::string& kind = conditions[cell + 1];
    const std::string& value = conditions[cell + 2];
    const auto is_shared = [&](const auto& line) { return line.tag == conditions[cell] && line.body != body; };
    return kind != "pressure" && kind != "offset" && !value.ends_with("*x") && !value.ends_with("*y") &&
           !(kind == "rotation" && std::abs(std::stod(value)) > max_disc_rotation) &&
           std::ranges::none_of(model.drawing.lines, is_shared);
  });
}

/// Removes `number` segments from a closed loop, around the one that is furthest from the opposing edges.
void cut_far_side(const Case& model, int body, int number, std::vector<Segment>& loop) {
  const std::set<std::string> opposing = opposing_tags(model, body);
  const auto distance = [&](const Segment& segment) {
    double nearest = infinity;
    for (const Drawing::Cell& line : model.drawing.lines) {
      if (!opposing.contains(line.tag)) continue;
      for (const int point : line.points)
        nearest = std::min(nearest, norm(model.drawing.points[point] - segment.ends[0]));
    }
    return nearest;
  };
  const auto furthest = std::ranges::max_element(loop, {}, distance) - loop.begin();
  std::rotate(loop.begin(), loop.begin() + (furthest + number / 2) % count(loop), loop.end());
  loop.resize(loop.size() - number);
}

/// Returns the centroid of the segments with a tag, which is also the default pivot of a grip on them.
Vec2 centroid_of(const std::vector<Segment>& segments, const std::string& tag) {
  Vec2 moment;
  double length = 0;
  for (const Segment& segment : segments) {
    if (segment.tag != tag) continue;
    moment += norm(segment.vector()) * lerp(segment.ends[0], segment.ends[1], 0.5);
    length += norm(segment.vector());
  }
  return moment / length;
}

/// Removes rows from a table of three columns. `matches` gets an iterator to the first cell of each row.
template <typename Predicate>
void erase_rows(Table& table, const Predicate& matches) {
  for (auto row = table.begin(); row != table.end();) row = matches(row) ? table.erase(row, row + 3) : row + 3;
}

}  // namespace

void Generator::choose_open_lines() {
  Table& materials = model_.setup.materials;
  const bool has_rigid = contains(materials, "rigid");
  std::vector<std::pair<int, int>> candidates;  // the body, and the cell of its modulus
  for (int cell = 1; cell < count(materials); cell += 3) {
    const int body = std::stoi(materials[cell - 1].substr(std::string("body:").size()));
    if ((!has_rigid || materials[cell] == "rigid") && can_be_open_line(model_, body))
      candidates.emplace_back(body, cell);
  }
  if (candidates.empty() || !line_choices_.chance(has_rigid ? 0.5 : 0.15)) return;
  if (!has_rigid) {
    candidates = {candidates[line_choices_.integer(0, count(candidates) - 1)]};
    materials[candidates[0].second] = "rigid";
    if (model_.setup.sliding != Sliding::small) limit_stiffness();
  }
  for (const auto& [body, cell] : candidates) redraw_as_open_line(body);
}

void Generator::redraw_as_open_line(int body) {
  Drawing& drawing = model_.drawing;
  Setup& setup = model_.setup;
  const auto [loop, contact_segments] = contact_loop(model_, body);
  std::vector<Segment> line(loop.begin(), loop.begin() + contact_segments);
  const std::string contact_tag = line[0].tag;
  const auto is_collinear = [&](const Segment& segment) {
    return segment.tag == contact_tag &&
           std::abs(cross(line[0].vector(), segment.vector())) <= 1e-9 * dot(line[0].vector(), segment.vector());
  };
  if (contact_segments == count(loop)) {
    cut_far_side(model_, body, line_choices_.integer(1, count(loop) / 12), line);
  } else if (std::ranges::all_of(line, is_collinear) && line_choices_.chance(0.4)) {
    line = {{{line.front().ends[0], line.back().ends[1]}, contact_tag}};
  } else if (line_choices_.chance(0.4)) {
    // The line continues around a corner, along the first segment of the next edge, unless that lies on the axis.
    const auto is_off_axis = [&](const Segment& s) { return !setup.is_revolved() || s.ends[0].x * s.ends[1].x > 0; };
    const Segment& next = loop[contact_segments];
    if (are_joined(line.back(), next) && is_off_axis(next)) line.push_back(next);
    if (are_joined(loop.back(), line[0]) && is_off_axis(loop.back()) && count(line) + 2 < count(loop))
      line.insert(line.begin(), loop.back());
  }

  // A line has no volume, and a rigid body has no grip. All other conditions apply to the body through any of its tags.
  erase_rows(setup.body_loads,
             [&](auto row) { return *row == numbered("body:", body) || body_has_tag(drawing, body, *row); });
  Table& conditions = setup.boundary_conditions;
  erase_rows(conditions, [&](auto row) { return row[1] == "grip" && body_has_tag(drawing, body, *row); });
  for (const int cell : condition_rows(model_, body)) {
    const std::string tag = std::exchange(conditions[cell], contact_tag);
    std::ranges::replace(setup.pivots, tag, contact_tag);
    if ((conditions[cell + 1] != "rotation" && conditions[cell + 1] != "moment") || contains(setup.pivots, contact_tag))
      continue;
    const Vec2 pivot = centroid_of(segments_of(drawing, body), tag);
    add(setup.pivots, {contact_tag, exact_text(pivot.x), exact_text(pivot.y)});
  }

  std::erase_if(drawing.lines, [&](const Drawing::Cell& cell) { return cell.body == body; });
  const int first = line_choices_.integer(0, 1);  // 1 draws the line backward
  if (first == 1) std::ranges::reverse(line);
  for (const Segment& segment : line)
    drawing.add_line({segment.ends[first], segment.ends[1 - first]}, segment.tag, body);
}

}  // namespace sgbem::test
