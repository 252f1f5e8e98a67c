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
#include "solver/base/range.h"
#include "solver/base/text.h"

namespace sgbem::plugin {
namespace {

using Triangles = std::vector<std::array<Vec2, 3>>;

/// The letters are traced at this size in points, which at 72 to the inch is their size in the path.
constexpr int TracedSize = 200;
constexpr int PartsOfCurve = 3;

// As fractions of the plate's height: the font's size, the height of the baseline, and the margin at each end.
constexpr double FontSize = 0.76;
constexpr double Baseline = 0.27;
constexpr double Margin = 0.15;

/// More texts than this are not kept.
constexpr size_t MostKept = 1000;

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

/// In units of the font's size. The path's lowest point may be a descender, so a leading capital marks the baseline.
Triangles Trace(const std::string& text) {
  std::vector<std::vector<Vec2>> contours = ContoursOf("I" + text);
  if (contours.size() < 2) return {};
  const double baseline =
      std::min_element(contours[0].begin(), contours[0].end(), [](Vec2 a, Vec2 b) { return a.y < b.y; })->y;
  std::vector<Vec2> points;
  std::vector<std::array<int, 2>> lines;
  for (std::vector<Vec2>& contour : std::span(contours).subspan(1)) {
    contour.erase(std::unique(contour.begin(), contour.end()), contour.end());
    if (contour.front() == contour.back()) contour.pop_back();
    for (int k = 0; k < count(contour); ++k)
      lines.push_back({count(points) + k, count(points) + (k + 1) % count(contour)});
    for (const Vec2 point : contour) points.push_back((point - Vec2{0, baseline}) / TracedSize);
  }
  vtkNew<vtkPolyData> outlines;
  SetPoints(outlines, Vectors("Points", count(points), [&](int i) { return points[i]; }));
  SetLines(outlines, lines);
  vtkNew<vtkCellArray> cells;
  vtkContourTriangulator::TriangulateContours(outlines, 0, count(lines), cells, nullptr);
  Triangles triangles;
  vtkNew<vtkIdList> corners;
  for (cells->InitTraversal(); cells->GetNextCell(corners) != 0;)
    triangles.push_back({points[corners->GetId(0)], points[corners->GetId(1)], points[corners->GetId(2)]});
  return triangles;
}

Triangles TraceOnce(const std::string& text) {
  static std::mutex mutex;
  static std::map<std::string, Triangles> traced;
  const std::lock_guard lock(mutex);
  if (traced.size() > MostKept) traced.clear();
  if (!traced.contains(text)) traced[text] = Trace(text);
  return traced[text];
}

}  // namespace

Triangles LettersOn(const std::string& text, const Box& plate) {
  const std::string quoted = in_quotes(text);  // which mends broken text
  Triangles triangles = TraceOnce(quoted.substr(1, quoted.size() - 2));
  Box own;
  for (const auto& triangle : triangles) {
    for (const Vec2 corner : triangle) own.add(corner);
  }
  const Vec2 room = plate.high - plate.low;
  const double width = std::min(FontSize * room.y, (room.x - 2 * Margin * room.y) / (own.high.x - own.low.x));
  for (auto& triangle : triangles) {
    for (Vec2& corner : triangle)
      corner = plate.low + Vec2{room.x / 2 + width * (corner.x - std::midpoint(own.low.x, own.high.x)),
                                room.y * (Baseline + FontSize * corner.y)};
  }
  return triangles;
}

}  // namespace sgbem::plugin
