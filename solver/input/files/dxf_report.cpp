#include "solver/input/files/dxf_report.h"

#include "solver/base/text.h"
#include "solver/geometry/box_tree.h"

namespace sgbem::dxf {
namespace {

/// Maximum number of curves, or of parts, that the warnings list. The output LeftOut shows them all.
constexpr int max_listed = 5;
/// The entity types that may contain an outline but are not supported. Here "polyline" means a mesh.
constexpr std::array unsupported_types{"region", "3dsolid", "body", "surface",  "planesurface", "mline",
                                       "helix",  "3dface",  "mesh", "polyline", "trace",        "acad_proxy_entity"};

std::string counted(int number, const std::string& noun) {
  return std::to_string(number) + " " + noun + (number == 1 ? "" : "s");
}

std::string type_name(std::string type) {
  for (char& c : type) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : (c > ' ' && c < '~' ? c : '?');
  return type.substr(0, 32);
}

std::string describe(const File& file, const ExpandedCurves& curves, const CadCurve& curve) {
  const File::Entity& entity = *curves.entities[curve.entity];
  return type_name(entity.type) + (entity.handle.empty() ? "" : " " + entity.handle) + " on layer " +
         in_quotes(file.layers[curve.layer].name);
}

std::string describe(const File& file, const ExpandedCurves& curves, const Parts::Polyline& polyline) {
  return describe(file, curves, curves.solid[polyline.curve]) + " from " + to_text(polyline.points.front()) + " to " +
         to_text(polyline.points.back());
}

/// Returns a sentence on the closest pair of loose ends, not counting the two ends of one unused line; empty if none.
std::string narrowest_gap(const Parts& found) {
  const std::vector<Vec2>& ends = found.loose_ends;
  std::set<std::pair<Vec2, Vec2>> lines;
  for (const Parts::Polyline& polyline : found.unused_curves) {
    if (polyline.points.size() == 2) lines.insert(std::minmax(polyline.points[0], polyline.points[1]));
  }
  std::vector<Box> boxes;
  boxes.reserve(ends.size());
  for (const Vec2 end : ends) boxes.push_back({end, end});
  const SortedBoxTree tree(boxes);
  double width = infinity;
  Vec2 position;
  for (const Vec2 end : ends) {
    tree.search(end, width, [&](int other) {
      if (ends[other] == end || norm(ends[other] - end) >= width || lines.contains(std::minmax(end, ends[other])))
        return;
      width = norm(ends[other] - end);
      position = end;
    });
  }
  return width == infinity
             ? ""
             : " The narrowest gap between loose ends is " + to_text(width) + " wide, at " + to_text(position) + ".";
}

void warn_of_curves(const File& file, const ExpandedCurves& curves, const Parts& found,
                    std::vector<std::string>& warnings) {
  if (!found.unused_curves.empty()) {
    std::string names;
    for (int k = 0; k < std::min(count(found.unused_curves), max_listed); ++k)
      names += (k > 0 ? "; " : "") + describe(file, curves, found.unused_curves[k]);
    warnings.push_back(
        "Left out, since no part has them in its outline: " + counted(count(found.unused_curves), "curve") + ". " +
        names + (count(found.unused_curves) > max_listed ? "; and more." : ".") + narrowest_gap(found) +
        " The output LeftOut shows them. If they belong to a part, close its gaps or raise JoinTolerance.");
  }
  for (int k = 0; k < std::min(count(found.invalid_parts), max_listed); ++k) {
    warnings.push_back("Left out: the part with the " + describe(file, curves, found.invalid_parts[k].polylines[0]) +
                       ". " + found.invalid_parts[k].fault +
                       " The output LeftOut shows it. Remove the lines that cross it, or leave their layer out.");
  }
  for (const Vec2 point : found.unused_fill_points)
    warnings.push_back("FillPoints has " + to_text(point) +
                       ", which lies in no hole. Move it into the loop that is to be a part, or remove it.");
}

void warn_of_entities(const File& file, const ExpandedCurves& curves, std::vector<std::string>& warnings) {
  for (const auto& [type, number] : curves.others) {
    if (!contains(unsupported_types, type)) continue;
    warnings.push_back("Left out: " + std::to_string(number) + " of the type " + type_name(type) +
                       (type == "polyline" ? " with a mesh" : "") +
                       ", which is not read. If it is a part, explode it into lines and arcs.");
  }
  for (const std::string& block : curves.missing_blocks)
    warnings.push_back("Left out: the block " + in_quotes(block) +
                       ", which is not in this file. Bind it into the drawing, and export that again.");
  // CAD programs show an ARC with equal angles as a point, but some write a full ELLIPSE that way.
  const auto is_ellipse = [&](const CadCurve& curve) { return curves.entities[curve.entity]->type == "ellipse"; };
  if (const auto ellipse = std::ranges::find_if(curves.zero_length, is_ellipse); ellipse != curves.zero_length.end())
    warnings.push_back("Left out: every ellipse whose start and end angles are equal, such as the " +
                       describe(file, curves, *ellipse) + " around " + to_text(ellipse->points[0]) +
                       ". If it is a full ellipse, give it the angles 0 and 360 degrees. Otherwise delete it.");
  const auto is_wide = [&](const CadCurve& curve) { return curves.entities[curve.entity]->geometry->width > 0; };
  if (const auto wide = std::ranges::find_if(curves.solid, is_wide); wide != curves.solid.end())
    warnings.push_back("Every polyline with a width is read as its centre line, such as the " +
                       describe(file, curves, *wide) + " at " + to_text(wide->at(wide->from)) +
                       ". If the width is material, as in a DONUT, draw its two edges instead. Otherwise set it to 0.");
  if (curves.tilted)
    warnings.push_back("The curve at " + to_text(*curves.tilted) +
                       " is not parallel to the x-y plane, and is read as seen from above. If that shortens a part, "
                       "turn the drawing into that plane.");
  if (file.guessed_code_page)
    warnings.emplace_back(
        "The names of the layers fit no code page that the file states, and are read as Western European. If they look "
        "wrong, save the drawing as DXF 2007 or later.");
}

std::string summary_of(const File& file, const std::vector<bool>& chosen, const ExpandedCurves& curves,
                       const Parts& found) {
  int holes = 0;
  for (const Parts::Part& part : found.parts) holes += count(part.loops) - 1;
  std::string text = counted(count(found.parts), "part") + (holes > 0 ? ", with " + counted(holes, "hole") : "") + ".";
  if (found.closed_gaps > 0)
    text += "\nClosed " + counted(found.closed_gaps, "gap") + " of up to " + two_digits(found.widest_gap) + ".";
  std::vector<std::string> skipped;
  for (const auto& [type, number] : curves.others) skipped.push_back(std::to_string(number) + " " + type_name(type));
  if (!curves.dashed.empty()) skipped.push_back(counted(count(curves.dashed), "dashed curve"));
  if (!curves.zero_length.empty()) skipped.push_back(counted(count(curves.zero_length), "arc") + " of zero length");
  for (int k = 0; k < count(chosen); ++k) {
    if (!chosen[k] && curves.curves_on_layer[k] > 0) skipped.push_back("the layer " + in_quotes(file.layers[k].name));
  }
  return skipped.empty() ? text : text + "\nSkipped: " + join(skipped) + ".";
}

}  // namespace

void report(const File& file, const std::vector<bool>& chosen, const ExpandedCurves& curves, const Parts& found,
            DxfOutlines& outlines) {
  outlines.summary = summary_of(file, chosen, curves, found);
  warn_of_curves(file, curves, found, outlines.warnings);
  warn_of_entities(file, curves, outlines.warnings);
  if (!found.parts.empty()) return;
  outlines.failure =
      curves.solid.empty()
          ? "The layers that are selected have no solid curves in the model space. "
            "Select others in Layers, or draw the parts with solid lines."
          : "No curves enclose a part. The output LeftOut shows what there is. Close "
            "the outlines, raise JoinTolerance, or select other layers. For half of a round part, set CloseOnAxis.";
}

}  // namespace sgbem::dxf
