#include <gtest/gtest.h>

#include <map>
#include <set>

#include "solver/base/error.h"
#include "solver/base/range.h"
#include "solver/base/text.h"
#include "solver/input/files/dxf.h"
#include "solver/input/files/gmsh.h"

namespace sgbem::test {
namespace {

/// Converts a comma-separated list of groups, each written "code value", to the text of a DXF file.
std::string dxf_text(std::string groups) {
  for (size_t start = 0; start < groups.size();) {
    const size_t end = std::min(groups.find(',', start), groups.size());
    groups[groups.find(' ', start)] = '\n';
    groups.replace(end, 1, "\n");
    start = end + 1;
  }
  return groups;
}

std::string drawing(const std::string& entities, const std::string& blocks = "", const std::string& header = "") {
  return dxf_text("0 SECTION,2 HEADER," + header + "0 ENDSEC,0 SECTION,2 BLOCKS," + blocks +
                  "0 ENDSEC,0 SECTION,2 ENTITIES," + entities + "0 ENDSEC,0 EOF");
}

template <typename Read>
void expect_error(const Read& read, const std::string& words) {
  try {
    read();
    ADD_FAILURE() << "no error with " << words;
  } catch (const Error& error) {
    EXPECT_NE(std::string(error.what()).find(words), std::string::npos) << error.what();
  }
}

void expect_dxf_error(const std::string& bytes, const std::string& words) {
  expect_error([&] { Dxf(bytes).outlines({}); }, words);
}

const std::string circle = "0 CIRCLE,40 1,";

std::string nested(int depth, const std::string& copies) {
  std::string blocks = "0 BLOCK,2 b0," + circle + "0 ENDBLK,";
  for (int k = 1; k < depth; ++k)
    blocks += "0 BLOCK,2 b" + std::to_string(k) + ",0 INSERT,2 B" + std::to_string(k - 1) + "," + copies + "0 ENDBLK,";
  return drawing("0 INSERT,2 b" + std::to_string(depth - 1) + ",", blocks);
}

TEST(Dxf, EllipseIsClosedDespiteRoundedEndAngle) {
  for (const std::string range :
       {"41 0,42 6.3", "41 0,42 6.2832", "41 0,42 6.28318531", "41 -3.1416,42 3.1416", "41 0,42 6.283185"}) {
    const DxfOutlines read = Dxf(drawing("0 CIRCLE,40 9,0 ELLIPSE,11 3,40 0.5," + range + ",")).outlines({});
    EXPECT_TRUE(read.summary.starts_with("1 part, with 1 hole")) << range << ": " << read.summary;
  }
}

TEST(Dxf, RejectsDrawingsBeyondSizeLimits) {
  EXPECT_EQ(Dxf(nested(32, "")).outlines({}).summary, "1 part.");
  expect_dxf_error(nested(33, ""), "more than 32 blocks deep");
  expect_dxf_error(nested(30, "70 10,44 3,"), "more than 500000 entities");
  expect_dxf_error(drawing("0 INSERT,2 a,", "0 BLOCK,2 a,0 INSERT,2 a,0 ENDBLK,"), "\"a\" holds itself");
  expect_dxf_error(drawing("0 INSERT,2 a,70 1e9,71 1e9,", "0 BLOCK,2 a,0 ENDBLK,"), "more than 500000 entities");
}

TEST(Dxf, SkipsInvisibleEntities) {
  EXPECT_EQ(Dxf(drawing(circle + "0 CIRCLE,60 1,40 2,")).outlines({}).summary, "1 part.");
}

TEST(Dxf, DefinitionOfLinetypeOverridesItsName) {
  const auto summary = [](const std::string& name, const std::string& pattern) {
    const std::string table =
        pattern.empty() ? "" : "0 SECTION,2 TABLES,0 LTYPE,2 " + name + "," + pattern + ",0 ENDSEC";
    return Dxf(dxf_text(table) + drawing("0 CIRCLE,40 2,0 CIRCLE,40 1,6 " + name + ",")).outlines({}).summary;
  };
  const std::string solid = "1 part, with 1 hole.";
  const std::string dashed = "1 part.\nSkipped: 1 dashed curve.";
  EXPECT_EQ(summary("BORDER_SOLID", "73 0"), solid);
  EXPECT_EQ(summary("Dotterel", "73 2,49 1,49 2"), solid);
  EXPECT_EQ(summary("Strichlinie", "73 2,49 1,49 -1"), dashed);
  EXPECT_EQ(summary("Punkte", "73 2,49 0,49 -1"), dashed);
  EXPECT_EQ(summary("BORDER2", ""), dashed);
  EXPECT_EQ(summary("DASHDOT", "70 0"), dashed);
  EXPECT_EQ(summary("Vollinie", ""), solid);
}

TEST(Dxf, NamesEveryUnit) {
  const auto units = [](int code) {
    return Dxf(drawing(circle, "", "9 $INSUNITS,70 " + std::to_string(code) + ",")).units();
  };
  EXPECT_EQ(units(4), "millimetres");
  EXPECT_EQ(units(21), "US survey feet");
  EXPECT_EQ(units(24), "US survey miles");
  EXPECT_EQ(units(25), "");
}

DxfOutlines disc_with(const std::string& entities) { return Dxf(drawing("0 CIRCLE,40 9," + entities)).outlines({}); }

TEST(Dxf, ArcWithEqualAnglesIsNoCircle) {
  for (const std::string angles : {"50 0,51 0", "50 30,51 30", "50 360,51 360", "50 30,51 29.9999999999"}) {
    const DxfOutlines read = disc_with("0 ARC,40 1," + angles + ",");
    EXPECT_EQ(read.summary, "1 part.\nSkipped: 1 arc of zero length.") << angles;
    EXPECT_EQ(join(read.warnings), "");
  }
  for (const std::string entity : {"ARC,50 0,51 360", "ARC,50 180,51 -180", "ARC,50 30,51 390", "CIRCLE,50 0,51 0"})
    EXPECT_EQ(disc_with("0 " + entity + ",40 1,").summary, "1 part, with 1 hole.") << entity;
  const DxfOutlines read = disc_with("0 ELLIPSE,5 2F,10 1,11 3,40 0.5,41 0,42 0,");
  EXPECT_EQ(read.summary, "1 part.\nSkipped: 1 arc of zero length.");
  EXPECT_NE(join(read.warnings).find("ELLIPSE 2F on layer \"0\" around (1, 0)"), std::string::npos);
}

TEST(Dxf, WarnsOfPolylinesWithWidth) {
  const auto light = [](const std::string& own, const std::string& vertex) {
    return "0 LWPOLYLINE,70 1," + own + "10 -2,20 0,42 1,10 2,20 0," + vertex + "42 1,";
  };
  const auto heavy = [](const std::string& own, const std::string& vertex) {
    return "0 POLYLINE,70 1," + own + "0 VERTEX,10 -2,42 1,0 VERTEX,10 2," + vertex + "42 1,0 SEQEND,";
  };
  for (const std::string& ring :
       {light("43 1,", ""), light("", "41 1,"), heavy("40 1,41 1,", ""), heavy("", "40 1,")}) {
    const DxfOutlines read = disc_with(ring);
    EXPECT_EQ(read.summary, "1 part, with 1 hole.");
    ASSERT_EQ(read.warnings.size(), 1) << ring;
    EXPECT_NE(read.warnings[0].find("POLYLINE on layer \"0\" at (-2, 0). If the width"), std::string::npos);
  }
  for (const std::string& ring : {light("43 0,", "40 0,"), heavy("40 0,", ""), light("6 DASHED,43 1,", "")})
    EXPECT_EQ(join(disc_with(ring).warnings), "") << ring;
  EXPECT_NE(join(disc_with("0 TRACE,").warnings).find("1 of the type TRACE"), std::string::npos);
}

TEST(Dxf, DamagedEntityMattersOnlyWhereItIsRead) {
  const std::string layers = dxf_text("0 SECTION,2 TABLES,0 LAYER,2 off,62 -7,0 LAYER,2 frozen,70 1,0 ENDSEC");
  for (const std::string damaged :
       {"0 SPLINE,71 3,40 0,40 1,10 0,20 0,10 1,20 1,", "0 CIRCLE,40 nan,", "0 LINE,10 9e29,20 9e29,"}) {
    const std::string block = "0 BLOCK,2 b," + damaged + "0 ENDBLK,";
    for (const std::string& hidden : {std::string(), damaged + "8 off,", std::string("0 INSERT,2 b,8 frozen,")}) {
      const std::string rest = drawing(circle + hidden, block);
      const DxfOutlines read = Dxf(layers + rest).outlines({});
      EXPECT_TRUE(read.summary.starts_with("1 part.") && read.warnings.empty()) << damaged << hidden;
    }
  }
  const Dxf visible(drawing(circle + "0 CIRCLE,8 logo,40 nan,"));
  expect_error([&] { visible.outlines({}); }, "Or deselect its layer, \"logo\".");
  EXPECT_EQ(visible.outlines({.layers = {{"0"}}}).summary, "1 part.\nSkipped: the layer \"logo\".");
}

/// Returns LINE entities that connect consecutive points.
std::string lines(const std::string& layer, const std::vector<Vec2>& points) {
  std::string groups;
  for (int k = 1; k < count(points); ++k) {
    groups += "0 LINE,8 " + layer + ",10 " + to_text(points[k - 1].x) + ",20 " + to_text(points[k - 1].y) + ",11 " +
              to_text(points[k].x) + ",21 " + to_text(points[k].y) + ",";
  }
  return groups;
}

/// Returns the half section of a disc: three sides of a unit square, open along the axis.
std::string disc(const std::string& layer, double y) { return lines(layer, {{0, y}, {1, y}, {1, y + 1}, {0, y + 1}}); }

/// Reads entities with CloseOnAxis, and returns the area and the layers of each part, as in "1 a;2 b;".
std::string closed_on_axis(const std::string& entities) {
  const DxfOutlines read = Dxf(drawing(entities)).outlines({.close_on_axis = true});
  EXPECT_TRUE(read.left_out.empty()) << entities;
  std::map<int, std::pair<double, std::set<std::string>>> parts;
  for (const Drawing::Cell& line : read.drawing.lines) {
    auto& [area, layers] = parts[line.body.value()];
    area += cross(read.drawing.points[line.points[0]], read.drawing.points[line.points[1]]) / 2;
    layers.insert(line.tag);
  }
  std::string text;
  for (const auto& [body, part] : parts) {
    text += to_text(std::round(100 * part.first) / 100) + " ";
    for (const std::string& layer : part.second) text += layer;
    text += ";";
  }
  return text;
}

TEST(Dxf, ClosesHalfSectionsOnTheAxis) {
  EXPECT_EQ(closed_on_axis(disc("a", 0) + disc("b", 2)), "1 a;1 b;");
  EXPECT_EQ(closed_on_axis(disc("a", 0) + disc("b", 1) + disc("c", 2)), "1 a;1 b;1 c;");
  const auto cap = [](double y) { return lines("a", {{1, y}, {1, y + 1}, {0, y + 1}}); };
  EXPECT_EQ(closed_on_axis(disc("a", 0) + cap(1)), "1 a;1 a;");
  EXPECT_EQ(closed_on_axis(disc("a", 0) + cap(1) + cap(2)), "1 a;1 a;1 a;");
  EXPECT_EQ(closed_on_axis(disc("a", 0) + disc("b", 1) + lines("b", {{0, 1}, {0, 1.5}, {0, 2}})), "1 a;1 b;");
  EXPECT_EQ(closed_on_axis(lines("a", {{0, -1}, {2, -1}, {2, 2}, {0, 2}}) + disc("a", 0)), "5 a;");
  EXPECT_EQ(closed_on_axis(disc("a", 0) + "0 ARC,8 b,20 2,40 1,50 270,51 90,"), "1 a;1.57 b;");
}

TEST(Dxf, HalfSectionSlightlyOffAxisGetsNoBore) {
  for (const double offset : {-3e-5, -1e-9, 1e-9, 2e-7, 3e-5}) {
    const std::string entities =
        lines("a", {{offset, 0}, {1, 0}}) + "0 ARC,10 " + to_text(offset) + ",40 1,50 0,51 90,";
    const std::vector<Vec2> points = Dxf(drawing(entities)).outlines({.close_on_axis = true}).drawing.points;
    EXPECT_EQ(std::count_if(points.begin(), points.end(), [](Vec2 point) { return std::abs(point.x) < 1e-12; }), 2)
        << offset;
  }
}

TEST(Dxf, ReportsInvalidInput) {
  const std::string whole = drawing(circle);
  expect_dxf_error(whole.substr(0, whole.size() - 16), "ends in the middle");
  expect_dxf_error("", "no section ENTITIES");
  expect_dxf_error("AC1032 and so on", "DWG");
  expect_dxf_error("<svg>", "Line 1 has \"<svg>\"");
  expect_dxf_error(drawing("0 CIRCLE,40 1.0.0,"), "Line 20 has \"1.0.0\"");
  expect_dxf_error(drawing("0 SPLINE,71 3,40 0,40 1,10 0,20 0,10 1,20 1,"), "knots or weights that do not fit");
  const std::string warnings = join(
      Dxf(drawing(circle + "0 REGION,8 solids,0 INSERT,2 gone,0 CIRCLE,10 5,40 1,220 1,230 1,")).outlines({}).warnings);
  for (const char* words : {"1 of the type REGION", "the block \"gone\"", "not parallel to the x-y plane"})
    EXPECT_NE(warnings.find(words), std::string::npos) << warnings;
}

TEST(Dxf, ReadsNamesInAnyCodePage) {
  const auto name_in = [](const std::string& page, const std::string& bytes) {
    const Dxf file(drawing("0 CIRCLE,8 " + bytes + ",40 1,", "", page.empty() ? "" : "9 $DWGCODEPAGE,3 " + page + ","));
    return file.layers()[0].name + (file.outlines({}).warnings.empty() ? "" : "?");
  };
  EXPECT_EQ(name_in("ANSI_1252", "Fu\xDF"), "Fuß");
  EXPECT_EQ(name_in("ANSI_1252", "Fuß"), "Fuß");
  EXPECT_EQ(name_in("ansi_1251", "\xE2\xE0\xEB"), "вал");
  EXPECT_EQ(name_in("ANSI_932", "\x8E\xB2"), "軸");
  EXPECT_EQ(name_in("ANSI_936", "\xD6\xA7"), "支");  // also valid as UTF-8
  EXPECT_EQ(name_in("DOS850", "Fu\xE1"), "Fuß");
  EXPECT_EQ(name_in("ANSI_1252", "a\\U+03B2\\M+18EB2"), "aβ軸");
  EXPECT_EQ(name_in("", "Fu\xDF"), "Fuß?");
}

const std::string mesh_start =
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes\n";

TEST(Gmsh, MergesGroupsOfDuplicateElements) {
  const GmshCells cells = read_gmsh(mesh_start +
                                    "$PhysicalNames\n1\n1 7 \"long edge\"\n$EndPhysicalNames\n$Elements\n3\n1 1 2 5 1 "
                                    "1 2\n2 1 2 7 1 2 1\n3 1 2 5 2 2 3\n$EndElements\n");
  ASSERT_EQ(cells.drawing.lines.size(), 2);
  EXPECT_EQ(cells.drawing.lines[0].tag, "long edge");
  EXPECT_EQ(join(cells.drawing.lines[0].other_tags), "7, 5");
}

TEST(Gmsh, ReportsInvalidInput) {
  const auto expect = [](const std::string& bytes, const std::string& words) {
    expect_error([&] { read_gmsh(bytes); }, words);
  };
  expect("(0 \"a Fluent mesh\")", "no Gmsh mesh");
  expect("$MeshFormat\n4 0 8\n$EndMeshFormat\n", "It has the format 4.");
  expect(mesh_start, "no section $Elements");
  expect(mesh_start + "$Elements\n1\n1 1 2 5 1 1 9\n$EndElements\n",
         "In line 12, in the section \"$Elements\", an element has the node 9");
  expect(mesh_start + "$Elements\n1\n1 1 2 5 1 1 2\n2 1 2 5 1 2 3\n$EndElements\n", "more values than its counts say");
  expect(mesh_start + "$Elements\n2000000000\n", "more than the file holds");
  expect(mesh_start + "$Elements\n1\n1 1 2 5 1 1 2\n", "ends early");
}

}  // namespace
}  // namespace sgbem::test
