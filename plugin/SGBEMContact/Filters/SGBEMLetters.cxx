#include "SGBEMLetters.h"

#include <vtkCellArray.h>
#include <vtkContourTriangulator.h>
#include <vtkFreeTypeTools.h>
#include <vtkIntArray.h>
#include <vtkPath.h>
#include <vtkPolyData.h>
#include <vtkTextProperty.h>

#include <map>
#include <mutex>
#include <span>

#include "SGBEMArrays.h"

namespace sgbem::plugin {
namespace {

constexpr int TracedSize = 200;  ///< the font size in points, which at 72 dots per inch is also its size in the path
constexpr int PartsOfCurve = 3;  ///< the number of straight segments that replace a Bezier curve
constexpr size_t MaxCachedTexts = 1000;  ///< the cache is emptied when it holds more texts than this

/// De Casteljau's algorithm.
Vec2 OnBezier(std::vector<Vec2> controls, double t) {
  for (; controls.size() > 1; controls.pop_back()) {
    for (int i = 0; i + 1 < count(controls); ++i) controls[i] = lerp(controls[i], controls[i + 1], t);
  }
  return controls[0];
}

std::vector<std::vector<Vec2>> ContoursOf(const std::string& text) {
  vtkNew<vtkTextProperty> font;
  font->SetFontSize(TracedSize);
  font->BoldOn();  // thin strokes would break up on the screen
  vtkNew<vtkPath> path;
  vtkFreeTypeTools::GetInstance()->StringToPath(font, text, 72, path);
  std::vector<std::vector<Vec2>> contours;
  std::vector<Vec2> controls;
  for (vtkIdType i = 0; i < path->GetNumberOfPoints(); ++i) {
    const int code = path->GetCodes()->GetValue(i);
    const Vec2 point{path->GetPoint(i)[0], path->GetPoint(i)[1]};
    if (code == vtkPath::MOVE_TO || contours.empty()) {
      contours.push_back(controls = {point});
      continue;
    }
    controls.push_back(point);
    if (count(controls) < (code == vtkPath::LINE_TO ? 2 : (code == vtkPath::CONIC_CURVE ? 3 : 4))) continue;
    const int parts = code == vtkPath::LINE_TO ? 1 : PartsOfCurve;
    for (int part = 1; part <= parts; ++part) contours.back().push_back(OnBezier(controls, 1.0 * part / parts));
    controls = {point};
  }
  return contours;
}

/// Triangulates text, in units of the font size. A capital is prepended to locate the baseline despite descenders.
Filter::Glyphs Trace(const std::string& text) {
  std::vector<std::vector<Vec2>> contours = ContoursOf("I" + text);
  if (contours.size() < 2) return {};
  const double baseline =
      std::min_element(contours[0].begin(), contours[0].end(), [](Vec2 a, Vec2 b) { return a.y < b.y; })->y;
  std::vector<Vec2> points;
  DataSet lines;
  for (std::vector<Vec2>& contour : std::span(contours).subspan(1)) {
    contour.erase(std::unique(contour.begin(), contour.end()), contour.end());
    if (contour.front() == contour.back()) contour.pop_back();
    for (int k = 0, first = count(points); k < count(contour); ++k) {
      points.push_back((contour[k] - Vec2{0, baseline}) / TracedSize);
      lines.points.insert(lines.points.end(), {points.back().x, points.back().y, 0});
      lines.cell_types.push_back(DataSet::line);
      lines.connectivity.insert(lines.connectivity.end(), {first + k, first + (k + 1) % count(contour)});
      lines.offsets.push_back(count(lines.connectivity));
    }
  }
  vtkNew<vtkPolyData> outlines;
  ToVTK(lines, outlines);
  vtkNew<vtkCellArray> cells;
  vtkContourTriangulator::TriangulateContours(outlines, 0, lines.cell_count(), cells, nullptr);
  Filter::Glyphs triangles;
  vtkNew<vtkIdList> corners;
  for (cells->InitTraversal(); cells->GetNextCell(corners) != 0;)
    triangles.push_back({points[corners->GetId(0)], points[corners->GetId(1)], points[corners->GetId(2)]});
  return triangles;
}

}  // namespace

Filter::Glyphs TraceText(const std::string& text) {
  static std::mutex mutex;
  static std::map<std::string, Filter::Glyphs> traced;
  const std::lock_guard lock(mutex);
  if (traced.size() > MaxCachedTexts) traced.clear();
  if (!traced.contains(text)) traced[text] = Trace(text);
  return traced[text];
}

}  // namespace sgbem::plugin
