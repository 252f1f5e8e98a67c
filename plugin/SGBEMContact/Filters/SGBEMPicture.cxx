#include "SGBEMPicture.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkPolyData.h>
#include <vtkStringArray.h>
#include <vtkUnsignedCharArray.h>

#include <span>

#include "SGBEMArrays.h"
#include "SGBEMLetters.h"
#include "solver/base/range.h"

namespace sgbem::plugin {
namespace {

using Colour = std::array<unsigned char, 3>;

struct Look {
  const char* Name;
  Colour Paint;  ///< shows on a white and on a dark background, and under black letters
  int Layer;     ///< below the plane lies what the results should cover
};

/// In the order of `Picture::Role`.
constexpr std::array<Look, 8> Looks{{{"hatch", {135, 140, 155}, -2},
                                     {"edge", {175, 178, 188}, -1},
                                     {"tag", {225, 225, 225}, 1},
                                     {"body", {185, 200, 220}, 1},
                                     {"pair", {240, 205, 60}, -1},
                                     {"bond", {235, 150, 205}, -1},
                                     {"support", {70, 205, 160}, 1},
                                     {"load", {255, 135, 95}, 1}}};
constexpr Colour Ink{10, 10, 10};
constexpr int PlateLayer = 2;

/// The distance between layers, as a fraction of the model's size.
constexpr double LayerGap = 2e-4;

/// Cells that show one thing.
struct Item {
  Picture::Role Role;
  const std::string* Tag;
  const std::string* Text;
  int Body;
  Colour Paint;
};

class PictureWriter {
 public:
  explicit PictureWriter(const Picture& picture) : Source(picture) {}

  void Add(std::span<const Vec2> points, bool filled, int layer, const Item& item) {
    vtkCellArray* cells = filled ? this->Polygons : this->Lines;
    cells->InsertNextCell(count(points));
    for (const Vec2 point : points) {
      cells->InsertCellPoint(count(this->Points));
      this->Points.push_back({point.x, point.y, this->Source.height + layer * LayerGap * this->Source.size});
    }
    this->Items[filled ? 1 : 0].push_back(item);
  }

  void Finish(vtkPolyData* output) {
    SetPoints(output, Tuples("Points", count(this->Points), [&](int i) { return this->Points[i]; }));
    output->SetLines(this->Lines);
    output->SetPolys(this->Polygons);
    std::vector<Item>& items = this->Items[0];
    items.insert(items.end(), this->Items[1].begin(), this->Items[1].end());
    const int size = count(items);
    vtkCellData* data = output->GetCellData();
    data->AddArray(
        Scalars<vtkStringArray>("Role", size, [&](int i) { return Looks[static_cast<int>(items[i].Role)].Name; }));
    data->AddArray(Scalars<vtkStringArray>(
        "Tag", size, [&](int i) { return items[i].Tag != nullptr ? items[i].Tag->c_str() : ""; }));
    data->AddArray(Scalars<vtkStringArray>(
        "Label", size, [&](int i) { return items[i].Text != nullptr ? items[i].Text->c_str() : ""; }));
    data->AddArray(Scalars<vtkIntArray>("Body", size, [&](int i) { return items[i].Body; }));
    data->AddArray(Tuples<vtkUnsignedCharArray>(ColorArray, size, [&](int i) { return items[i].Paint; }));
  }

 private:
  const Picture& Source;
  std::vector<std::array<double, 3>> Points;
  vtkNew<vtkCellArray> Lines;
  vtkNew<vtkCellArray> Polygons;
  std::array<std::vector<Item>, 2> Items;  ///< of the lines, and of the polygons
};

}  // namespace

void WritePicture(const Picture& picture, vtkPolyData* output) {
  PictureWriter writer(picture);
  for (const Picture::Shape& shape : picture.shapes) {
    const Look& look = Looks[static_cast<int>(shape.role)];
    writer.Add(shape.points, shape.filled, look.Layer, {shape.role, &shape.tag, nullptr, shape.body, look.Paint});
  }
  for (const Picture::Label& label : picture.labels) {
    const auto [low, high] = label.text_box;
    writer.Add(std::array{low, Vec2{high.x, low.y}, high, Vec2{low.x, high.y}}, true, PlateLayer,
               {label.role, &label.tag, &label.text, label.body, Looks[static_cast<int>(label.role)].Paint});
    for (const auto& triangle : LettersOn(label.text, label.text_box))
      writer.Add(triangle, true, PlateLayer + 1, {label.role, nullptr, nullptr, label.body, Ink});
  }
  writer.Finish(output);
}

}  // namespace sgbem::plugin
