#include "solver/input/files/dxf_report.h"

#include "solver/base/text.h"
#include "solver/geometry/box_tree.h"
#include "solver/geometry/outline/polygon.h"

namespace sgbem::dxf {
namespace {

/// A warning names at most this many curves or parts. The output LeftOut has them all.
constexpr int most_named = 5;

/// Entities that may hold an outline, in a form that is not read.
constexpr std::array unread_shapes{"region", "3dsolid", "body", "surface",  "planesurface",     "mline",
                                   "helix",  "3dface",  "mesh", "polyline", "acad_proxy_entity"};

std::string counted(int number, const std::string& noun) {
  return std::to_string(number) + " " + noun + (number == 1 ? "" : "s");
}

std::string type_name(std::string type) {
  for (char& c : type) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : (c > ' ' && c < '~' ? c : '?');
  return type.substr(0, 32);
}

std::string describe(const File& file, const Strokes& strokes, const Parts::Run& run) {
  const Stroke& stroke = strokes.solid[run.stroke];
  const File::Entity& entity = *strokes.entities[stroke.entity];
  return type_name(entity.type) + (entity.handle.empty() ? "" : " " + entity.handle) + " on layer " +
         in_quotes(file.layers[stroke.layer].name) + " from " + to_text(run.points.front()) + " to " +
         to_text(run.points.back());
}

/// The two loose ends that are nearest to each other, unless they are those of one stray curve.
std::string narrowest_gap(const Parts& found) {
  const std::vector<Vec2>& ends = found.loose_ends;
  if (ends.size() < 2) return "";
  std::set<std::pair<Vec2, Vec2>> lone;
  for (const Parts::Run& run : found.strays) {
    if (run.points.size() == 2) lone.insert(std::minmax(run.points[0], run.points[1]));
  }
  std::vector<Box> boxes;
  boxes.reserve(ends.size());
  for (const Vec2 end : ends) boxes.push_back({end, end});
  const ScatteredBoxes tree(boxes);
  double width = infinity;
  Vec2 place;
  for (const Vec2 end : ends) {
    tree.search(end, width, [&](int other) {
      if (ends[other] == end || norm(ends[other] - end) >= width || lone.contains(std::minmax(end, ends[other])))
        return;
      width = norm(ends[other] - end);
      place = end;
    });
  }
  return width == infinity
             ? ""
             : " The narrowest gap between loose ends is " + to_text(width) + " wide, at " + to_text(place) + ".";
}

void warn_of_curves(const File& file, const Strokes& strokes, const Parts& found, std::vector<std::string>& warnings) {
  if (!found.strays.empty()) {
    std::string names;
    for (int k = 0; k < std::min(count(found.strays), most_named); ++k)
      names += (k > 0 ? "; " : "") + describe(file, strokes, found.strays[k]);
    warnings.push_back(
        "Left out, since no part has them in its outline: " + counted(count(found.strays), "curve") + ". " + names +
        (count(found.strays) > most_named ? "; and more." : ".") + narrowest_gap(found) +
        " The output LeftOut shows them. If they belong to a part, close its gaps or raise JoinTolerance.");
  }
  for (int k = 0; k < std::min(count(found.tangles), most_named); ++k) {
    warnings.push_back("Left out: the part with the " + describe(file, strokes, found.tangles[k].runs[0]) + ". " +
                       found.tangles[k].fault +
                       " The output LeftOut shows it. Remove the lines that cross it, or leave their layer out.");
  }
  for (const Vec2 point : found.idle_fills)
    warnings.push_back("FillPoints has " + to_text(point) +
                       ", which lies in no hole. Move it into the loop that is to be a part, or remove it.");
}

void warn_of_entities(const File& file, const Strokes& strokes, std::vector<std::string>& warnings) {
  for (const auto& [type, number] : strokes.others) {
    if (!contains(unread_shapes, type)) continue;
    warnings.push_back("Left out: " + std::to_string(number) + " of the type " + type_name(type) +
                       (type == "polyline" ? " with a mesh" : "") +
                       ", which is not read. If it is a part, explode it into lines and arcs.");
  }
  for (const std::string& block : strokes.missing_blocks)
    warnings.push_back("Left out: the block " + in_quotes(block) +
                       ", which is not in this file. Bind it into the drawing, and export that again.");
  if (strokes.tilted)
    warnings.push_back("The curve at " + to_text(*strokes.tilted) +
                       " is not parallel to the x-y plane, and is read as seen from above. If that shortens a part, "
                       "turn the drawing into that plane.");
  if (file.guessed_code_page)
    warnings.emplace_back(
        "The names of the layers fit no code page that the file states, and are read as Western European. If they look "
        "wrong, save the drawing as DXF 2007 or later.");
}

std::string summary_of(const File& file, const std::vector<bool>& chosen, const Strokes& strokes, const Parts& found) {
  int holes = 0;
  for (const Parts::Part& part : found.parts) holes += count(part.loops) - 1;
  std::string text = counted(count(found.parts), "part") + (holes > 0 ? ", with " + counted(holes, "hole") : "") + ".";
  if (found.closed_gaps > 0)
    text += "\nClosed " + counted(found.closed_gaps, "gap") + " of up to " + two_digits(found.widest_gap) + ".";
  std::vector<std::string> skipped;
  for (const auto& [type, number] : strokes.others) skipped.push_back(std::to_string(number) + " " + type_name(type));
  if (!strokes.dashed.empty()) skipped.push_back(counted(count(strokes.dashed), "dashed curve"));
  for (int k = 0; k < count(chosen); ++k) {
    if (!chosen[k] && strokes.curves_on_layer[k] > 0) skipped.push_back("the layer " + in_quotes(file.layers[k].name));
  }
  return skipped.empty() ? text : text + "\nSkipped: " + join(skipped) + ".";
}

}  // namespace

void report(const File& file, const std::vector<bool>& chosen, const Strokes& strokes, const Parts& found,
            DxfOutlines& outlines) {
  outlines.summary = summary_of(file, chosen, strokes, found);
  warn_of_curves(file, strokes, found, outlines.warnings);
  warn_of_entities(file, strokes, outlines.warnings);
  if (!found.parts.empty()) return;
  outlines.failure =
      strokes.solid.empty()
          ? "The layers that are selected have no solid curves in the model space. "
            "Select others in Layers, or draw the parts with solid lines."
          : "No curves enclose a part. The output LeftOut shows what there is. Close "
            "the outlines, raise JoinTolerance, or select other layers. For half of a round part, set CloseOnAxis.";
}

}  // namespace sgbem::dxf
