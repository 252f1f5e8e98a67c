// Feeds arbitrary bytes to the outline reader, the table parsers and the pairing. Only sgbem::Error may be thrown.
#include <array>
#include <cstdint>
#include <cstring>
#include <span>

#include "solver/base/error.h"
#include "solver/base/limits.h"
#include "solver/contact/pairing/pairing.h"
#include "solver/model/load_variation.h"
#include "solver/model/model.h"
#include "solver/model/pairs.h"
#include "solver/model/supports.h"

namespace {

using namespace sgbem;

class Bytes {
 public:
  explicit Bytes(std::span<const std::uint8_t> data) : rest_(data) {}

  int below(int limit) {
    if (rest_.empty()) return 0;
    const int value = rest_[0] % limit;
    rest_ = rest_.subspan(1);
    return value;
  }

  /// Returns a coordinate: usually on a small grid, where points coincide and lines touch, and sometimes any bits.
  double coordinate() {
    const int value = below(256);
    if (value < 250 || rest_.size() < sizeof(double)) return value % 12 + (value >= 240 ? 1e-9 : 0);
    double raw = 0;
    std::memcpy(&raw, rest_.data(), sizeof raw);
    rest_ = rest_.subspan(sizeof raw);
    return raw;
  }

  /// Returns a table cell made of the tables' keywords and of raw bytes.
  std::string cell() {
    static const std::vector<std::string> words{
        "0",  "1",  "2",        "3",      "0.3",    "4,000", "0,5", "1e999", "rigid", "body:", "fixed", "ux",
        "un", "fx", "pressure", "offset", "moment", "t",     "x",   "(",     ")",     ",",     "-",     "*",
        "^",  "<=", "min(",     "if(",    "sqrt(",  " and ", "c",   " ",     "grip",  "by",    "spin",  "expansion"};
    std::string text;
    for (int parts = below(8) < 5 ? 1 : below(24); parts > 0; --parts) {
      const int choice = below(count(words) + 4);
      text += choice < count(words) ? words[choice] : std::string(1, static_cast<char>(below(256)));
    }
    return text;
  }

  Table table(int width) {
    Table cells(below(3) * width + (below(32) == 31 ? 1 : 0));
    for (std::string& text : cells) text = cell();
    return cells;
  }

 private:
  std::span<const std::uint8_t> rest_;
};

Drawing draw(Bytes& bytes) {
  Drawing drawing;
  if (bytes.below(2) == 0) {  // valid bodies, so that the table parsers are reached
    drawing.add_line({{0, 0}, {4, 0}, {4, 4}}, "1");
    drawing.add_line({{4, 4}, {0, 4}, {0, 0}}, "2");
    drawing.add_line({{0, 4}, {4, 4}, {2, 6}, {0, 4}}, "3", 2);
  }
  for (int points = bytes.below(20); points > 0; --points)
    drawing.points.push_back({bytes.coordinate(), bytes.coordinate()});
  for (int marks = bytes.below(2) * count(drawing.points); marks > 0; --marks)
    drawing.corners.push_back(static_cast<std::int8_t>(bytes.below(3) - 1));
  for (int cells = bytes.below(12); cells > 0; --cells) {
    const int flags = bytes.below(256);
    Drawing::Cell cell{std::vector<int>(bytes.below(7)), std::to_string(flags % 4)};
    for (int& point : cell.points) point = bytes.below(count(drawing.points) + 1);
    if (flags / 4 % 4 == 0) cell.body = flags / 16 % 2;
    cell.shared = flags >= 250;
    (flags / 32 % 2 == 0 ? drawing.lines : drawing.surfaces).push_back(cell);
  }
  return drawing;
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, size_t size) {
  Bytes bytes({data, size});
  try {
    const bool revolved = bytes.below(3) == 2;
    const Outline outline = read_shapes(draw(bytes), max_model_elements, revolved);
    Model model = make_model(outline, {.corner_angle = 1.0 * bytes.below(91),
                                       .plane_model = revolved ? PlaneModel::axisymmetric : PlaneModel::strain,
                                       .materials = bytes.table(3),
                                       .boundary_conditions = bytes.table(3),
                                       .contacts = bytes.table(4),
                                       .load_curves = bytes.table(3),
                                       .wear = bytes.table(2),
                                       .edge_names = bytes.table(3),
                                       .find_contacts = bytes.below(2) == 1,
                                       .pivots = bytes.table(3),
                                       .bonds = bytes.table(4),
                                       .bond_strengths = bytes.table(6),
                                       .compliance_exponents = bytes.table(3),
                                       .body_loads = bytes.table(3)});
    assign_pair_elements(model);
    for (const Condition& condition : model.conditions) scan_load(condition, {1, 2}, 1, 0);
    pair_edges(model, find_supports(model), std::vector<bool>(model.mesh.bodies.size()));
  } catch (const Error&) {
    // Rejecting the input is a valid outcome.
  }
  return 0;
}
