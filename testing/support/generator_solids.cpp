#include "solver/base/text.h"
#include "testing/support/generator_parts.h"
#include "testing/support/solids.h"

namespace sgbem::test {
namespace {

Vec3 random_direction(RandomStream& dice) {
  return unit(Vec3{dice.uniform(-1, 1), dice.uniform(-1, 1), dice.uniform(-1, 1)});
}

/// The y axis points up. The load "press" rises until t = 1, and then falls and rises; "sway" then reverses twice.
class SolidGenerator {
 public:
  SolidGenerator(unsigned seed, const Pose& pose) : dice_(seed), pose_(pose), kind_(static_cast<int>(seed % 6)) {}

  SolidCase run() {
    model_.set("EndTime", 3);
    model_.set("NumberOfSteps", 6);
    model_.set("ListAllSteps", 1);
    model_.set("YoungsModulus", young_);
    model_.set("PoissonsRatio", dice_.uniform(0, 0.48));
    model_.set("FrictionCoefficient", friction_);
    model_.add_row("LoadCurves", {"press", "0", "0", "press", "1", "1", "press", "2", number_cell(least_press_),
                                  "press", "3", "0.9"});
    model_.add_row("LoadCurves", {"sway", "1", "0", "sway", "1.5", "1", "sway", "2.5", "-1", "sway", "3", "0.3"});
    (this->*std::array{&SolidGenerator::blocks, &SolidGenerator::ball, &SolidGenerator::pin, &SolidGenerator::tilted,
                       &SolidGenerator::wedge, &SolidGenerator::bolt}[kind_])();
    if (dice_.chance(0.2)) model_.set("RelaxationTime", dice_.log_uniform(0.01, 1));
    if (dice_.chance(0.1)) model_.set("FrictionScheme", 1);
    if (dice_.chance(0.1)) model_.set("InitialState", 1);
    return std::move(model_);
  }

 private:
  Pose placed(const Pose& own) const {
    // The product of two unit quaternions.
    const Vec3 a = std::sin(pose_.angle / 2) * pose_.axis, b = std::sin(own.angle / 2) * own.axis;
    const double p = std::cos(pose_.angle / 2), q = std::cos(own.angle / 2);
    const Vec3 vector = p * b + q * a + cross(a, b);
    return {norm(vector) > 0 ? unit(vector) : Vec3::axis(0), 2 * std::atan2(norm(vector), p * q - dot(a, b)),
            pose_(own.shift)};
  }

  std::string body() const { return "body:" + std::to_string(model_.bodies); }

  /// Gives the last body another material, which may be rigid.
  bool vary_material(bool may_be_rigid) {
    const bool is_rigid = may_be_rigid && dice_.chance(0.25);
    model_.add_row("Materials", {body(), is_rigid ? "rigid" : number_cell(young_ * dice_.log_uniform(0.3, 30)),
                                 number_cell(dice_.uniform(0, 0.48))});
    return is_rigid;
  }

  void pair(const std::string& first, const std::string& second, double pressure, double approach) {
    if (dice_.chance(0.2)) return model_.set("FindContacts", 1);
    const double exponent = dice_.chance(0.5) ? 1 : dice_.uniform(1.2, 3);
    const bool is_soft = dice_.chance(0.25);
    model_.add_row("Contacts",
                   {first, second, "",
                    is_soft ? number_cell(pressure / std::pow(dice_.log_uniform(0.01, 2) * approach, exponent)) : ""});
    if (is_soft) model_.add_row("ComplianceExponents", {first, second, number_cell(exponent)});
    if (dice_.chance(0.15)) model_.add_row("Wear", {second, number_cell(dice_.log_uniform(0.002, 0.03) / pressure)});
  }

  void add_base() {
    model_.add_box({-7, -5, -6}, {7, 0, 6}, "base", dice_.uniform(2.3, 4.5), pose_);
    model_.load("basey0", "fixed");
  }

  Vec3 sideways() { return pose_.rotated(unit(tangential(random_direction(dice_), Vec3::axis(1)))); }

  /// Either forces that friction can resist, with no rotation, or a prescribed motion that may lift off and slide.
  void drive(const std::string& tag, bool is_rigid, double force, double approach, double gap) {
    const Vec3 down = pose_.rotated({0, -1, 0});
    if (!is_rigid) model_.load(tag, "grip");
    if (dice_.chance(0.5)) {
      model_.load(tag, "f", force * down, "press");
      return model_.load(tag, "f", dice_.uniform(0, 0.9) * std::min(friction_, 1.0) * force * sideways(),
                         "press * sway");
    }
    const Vec3 side = dice_.log_uniform(0.1, 3) * approach * sideways();
    for (int axis = 0; axis < 3; ++axis)
      model_.load(tag, std::string("u") + "xyz"[axis],
                  number_cell((gap + approach) * down[axis]) + " * press + " + number_cell(side[axis]) + " * sway");
    model_.load(tag, "r", dice_.uniform(0, 0.2) * approach * down, "sway");
  }

  void blocks() {
    add_base();
    const Pose turned = placed({Vec3::axis(1), dice_.uniform(0, 1.5), {dice_.uniform(-1, 1), 0, dice_.uniform(-1, 1)}});
    const double gap = dice_.chance(0.5) ? 0 : dice_.log_uniform(1e-4, 0.05);
    const double height = dice_.uniform(0.8, 2);
    const bool has_middle = dice_.chance(0.4);
    if (has_middle) {
      model_.add_box({-4, 0, -3.5}, {4, height, 3.5}, "middle", dice_.uniform(1.8, 4), turned);
      vary_material(false);
      if (dice_.chance(0.3)) {
        model_.add_row("Bonds", {"middley0", "basey1", dice_.chance(0.5) ? "" : number_cell(young_),
                                 dice_.chance(0.5) ? "" : number_cell(young_ / 3)});
      } else {
        pair("middley0", "basey1", stress_, 5e-3);
      }
      if (dice_.chance(0.3)) model_.add_row("BodyLoads", {body(), "expansion", "5e-4 * sway"});
    }
    const double floor = (has_middle ? height : 0) + gap;
    model_.add_box({-3, floor, -2.5}, {3, floor + 2, 2.5}, "block", dice_.uniform(1.3, 3), turned);
    const bool is_rigid = vary_material(true);
    pair("blocky0", has_middle ? "middley1" : "basey1", stress_, 5e-3);
    if (is_rigid || dice_.chance(0.5)) return drive("blocky1", is_rigid, 30 * stress_, 5e-3, gap);
    // The block is wholly free, and is pushed at its top.
    const Vec3 weight = pose_.rotated({0, -stress_ / 2, 0});
    if (dice_.chance(0.5)) {
      model_.load("blocky1", "pressure", number_cell(stress_) + " * press");
    } else {
      for (int axis = 0; axis < 3; ++axis)
        model_.add_row("BodyLoads", {body(), std::string("b") + "xyz"[axis], number_cell(weight[axis]) + " * press"});
    }
    model_.load("blocky1", "t",
                dice_.uniform(0, 0.9) * std::min(friction_, has_middle ? 0.5 : 1.0) * stress_ * sideways(),
                "press * sway");
  }

  void ball() {
    add_base();
    const double radius = dice_.log_uniform(300, 3000), width = 3,
                 gap = dice_.chance(0.5) ? 0 : dice_.log_uniform(1e-4, 0.05);
    Drawing profile;
    Pen pen(profile, {0, gap});
    pen.arc({0, gap + radius}, std::asin(width / radius), "ball", dice_.uniform(0.6, 1));
    pen.line({pen.here().x, 2}, "rim", 2).line({0, 2}, "holder", 2).close("axis", 2);
    model_.add(profile, revolution(2 * pi, placed({.shift = {dice_.uniform(-2, 2), 0, dice_.uniform(-2, 2)}})),
               6 + dice_.integer(0, 2));
    const bool is_rigid = vary_material(true);
    const double reach = dice_.uniform(1.2, 2.5), approach = reach * reach / radius;
    pair("ball", "basey1", young_ * approach / reach, approach);
    drive("holder", is_rigid, young_ * reach * approach, approach, gap);
  }

  /// A pin with a clearance or an interference, which contact alone holds.
  void pin() {
    const double clearance = dice_.uniform(-2e-3, 4e-3), length = dice_.uniform(1.5, 3);
    Drawing ring, disc;
    add_circle(ring, {}, 5, "outside", 16);
    add_circle(ring, {}, 3, "bore", 16);
    add_circle(disc, {}, 3 - clearance, "pin", 15 + dice_.integer(0, 3));
    model_.add(ring, extrusion(0, length, pose_), 1, {"ring_back", "ring_front"});
    model_.load("outside", "fixed");
    const double overhang = dice_.chance(0.5) ? 0 : dice_.uniform(0.2, 1);
    model_.add(disc, extrusion(-overhang, length + overhang, placed({Vec3::axis(2), dice_.uniform(0, 1)})),
               1 + dice_.integer(0, 1));
    const bool is_rigid = vary_material(true);
    pair("pin", "bore", stress_, 3e-3);
    for (const char* end : {"back", "front"}) {
      model_.load(end, "f", pose_.rotated({0, -5 * stress_, 0}), "press");
      model_.load(end, "f", pose_.rotated({3 * stress_, 0, 0}), "sway");
    }
    if (!is_rigid && dice_.chance(0.3)) model_.add_row("BodyLoads", {body(), "expansion", "4e-4 * sway"});
  }

  /// A block that stands on an edge or a corner.
  void tilted() {
    add_base();
    const Pose tilt{dice_.chance(0.5) ? Vec3::axis(2) : unit(Vec3{1, 0, dice_.uniform(0.3, 3)}),
                    dice_.log_uniform(0.01, 0.7)};
    double lowest = infinity;
    for (int k = 0; k < 4; ++k) lowest = std::min(lowest, tilt({k < 2 ? -2.0 : 2.0, 0, k % 2 == 0 ? -2.0 : 2.0}).y);
    model_.add_box({-2, 0, -2}, {2, 3, 2}, "block", dice_.uniform(1.2, 2.5),
                   placed({tilt.axis, tilt.angle, {dice_.uniform(-1, 1), -lowest, dice_.uniform(-1, 1)}}));
    const bool is_rigid = vary_material(true);
    pair("blocky0", "basey1", stress_, 5e-3);
    drive("blocky1", is_rigid, 3 * stress_, 5e-3, 0);
  }

  /// A wedge that is pressed into a groove, where it may lock.
  void wedge() {
    const double slope = dice_.uniform(0.2, 1.5), size = dice_.uniform(1.5, 2.5);
    Drawing groove, key;
    Pen(groove, {-8, -3})
        .line({8, -3}, "ground", 4)
        .line({8, 3}, "side", 3)
        .line({1 + 3 * slope, 3}, "side", 3)
        .line({1 - slope / 2, -0.5}, "seat", 2)
        .line({slope / 2 - 1, -0.5}, "side", 2)
        .line({-1 - 3 * slope, 3}, "seat", 2)
        .line({-8, 3}, "side", 3)
        .close("side", 3);
    Pen(key, {-1, 0})
        .line({1, 0}, "tip", size)
        .line({1 + 2.5 * slope, 2.5}, "flank", size)
        .line({-1 - 2.5 * slope, 2.5}, "top", size)
        .close("flank", size);
    model_.add(groove, extrusion(-2, 2, pose_), 1 + dice_.integer(0, 1), {"side", "side"});
    model_.load("ground", "fixed");
    model_.add(key, extrusion(-1.5, 1.5, pose_), 1 + dice_.integer(0, 1));
    vary_material(false);
    pair("flank", "seat", stress_, 5e-3);
    model_.load("top", "pressure", number_cell(stress_) + " * press");
    model_.load("top", "t",
                pose_.rotated({0.1 * stress_, 0, dice_.uniform(0, 0.7) * std::min(friction_, 1.0) * stress_}),
                "press * sway");
  }

  /// A plate that a preload clamps between the base and a fixed jaw.
  void bolt() {
    add_base();
    model_.add_box({-4, 0, -3}, {4, 1, 3}, "plate", dice_.uniform(1.8, 3), pose_);
    vary_material(false);
    model_.add_box({-2, 1, -2}, {2, 3, 2}, "jaw", dice_.uniform(1.3, 2.5), pose_);
    vary_material(true);
    model_.load("jawy1", "fixed");
    model_.add_row("Contacts", {"jawy0", "platey1", "", "", "platey0", "basey1", "", ""});
    model_.add_row("Preloads", {"jawy0", number_cell(16 * stress_), "1"});
    model_.load("platex1", "f", dice_.uniform(0, 0.25) * std::min(friction_, 1.0) * 16 * stress_ * sideways(), "sway");
  }

  RandomStream dice_;
  Pose pose_;
  int kind_;
  double young_ = dice_.log_uniform(1e-2, 1e11);
  double stress_ = 1e-3 * young_;
  double friction_ = dice_.chance(0.12) ? 0 : dice_.uniform(0.02, 1.5);
  double least_press_ = dice_.chance(0.3) ? 0 : dice_.uniform(0.1, 1.3);
  SolidCase model_;
};

/// An indenter or a shrink fit, in the half-plane x > 0, with a first edge on its line of symmetry.
Case random_profile(RandomStream& dice, bool is_revolved) {
  Case model;
  Setup& setup = model.setup;
  setup.plane_model = is_revolved ? PlaneModel::axisymmetric : PlaneModel::strain;
  setup.poissons_ratio = dice.uniform(0.1, 0.45);
  setup.friction_coefficient = dice.chance(0.3) ? 0 : dice.uniform(0.05, 0.8);
  setup.number_of_steps = 6;
  const int kind = dice.integer(0, 3);  // a round, a flat and a bonded indenter, and a fit
  const double width = dice.uniform(2.5, 5), depth = dice.uniform(2, 5), fine = dice.uniform(0.1, 0.2), coarse = 1.2;
  const double height = dice.uniform(1, 3), strain = dice.log_uniform(2e-4, 1e-3);
  const bool is_rigid = kind != 3 && dice.chance(0.25);
  setup.materials = {"body:2", is_rigid ? "rigid" : exact_text(setup.youngs_modulus * dice.log_uniform(0.3, 5)),
                     exact_text(dice.uniform(0.1, 0.45))};
  setup.boundary_conditions = {"axis", "un", "0", "ground", dice.chance(0.5) || kind == 3 ? "un" : "fixed", "0"};
  if (!is_rigid) setup.boundary_conditions.insert(setup.boundary_conditions.end(), {"upper_axis", "un", "0"});
  (kind == 2 ? setup.bonds : setup.contacts) = {"foot", "seat", "", ""};
  const auto add = [&](const Table& row) {
    setup.boundary_conditions.insert(setup.boundary_conditions.end(), row.begin(), row.end());
  };
  if (kind == 3) {
    Pen(model.drawing, {0, depth}, 1)
        .line({0, 0}, "axis", coarse)
        .line({1, 0}, "ground", 0.4)
        .line({1, height / 2}, "seat", 0.3, fine / 2)
        .line({1, depth}, "seat", fine / 2, 0.6)
        .close("top", 0.5);
    Pen(model.drawing, {1, 0}, 2)
        .line({width, 0}, "upper_axis", 0.3, coarse)
        .line({width, height / 2}, "rim", 0.5)
        .line({1, height / 2}, "face", coarse, fine / 2)
        .close("foot", fine / 2, 0.3);
    add({"foot", "offset", exact_text(-strain) + " * t", "top", "pressure",
         exact_text(dice.uniform(-0.5, 1) * strain * setup.youngs_modulus) + " * t"});
    if (dice.chance(0.5)) setup.body_loads = {"body:1", "expansion", exact_text(strain / 2) + " * t"};
    return model;
  }
  const double edge = kind == 0 ? fine : fine / 3;
  Pen(model.drawing, {0, 0}, 1)
      .line({0, -depth}, "axis", 1.5 * fine, coarse)
      .line({width, -depth}, "ground", coarse, 0.5)
      .line({width, 0}, "side", 0.5, coarse)
      .line({1, 0}, "seat", coarse, edge)
      .close("seat", edge, 1.5 * fine);
  Pen upper(model.drawing, {0, height}, 2);
  upper.line({0, 0}, "upper_axis", 0.7, 1.5 * fine);
  const double radius = 0.3 / strain;
  if (kind == 0) upper.arc({0, radius}, 1.5 / radius, "foot", fine);
  if (kind != 0) upper.line({1, 0}, "foot", 1.5 * fine, edge);
  upper.line({upper.here().x, height}, "rim", kind == 0 ? 0.3 : edge, 0.4).close("top", 0.4);
  const int control = dice.integer(0, 2);
  if (control == 2 && !is_rigid) add({"top", "grip", ""});
  if (control == 0) add({"top", "uy", exact_text(-2 * strain) + " * t"});
  if (control != 0) add({"top", "fy", exact_text(-(is_revolved ? 1 : 0.5) * strain * setup.youngs_modulus) + " * t"});
  if (dice.chance(0.3)) setup.body_loads = {"body:1", "by", exact_text(-0.1 * strain * setup.youngs_modulus) + " * t"};
  if (dice.chance(0.2)) setup.normal_stiffness = setup.youngs_modulus * dice.log_uniform(0.5, 20);
  return model;
}

std::string kind_of(const std::string& column) {
  const std::string stem = column.substr(0, column.find('_'));
  for (const char* kind : {"Force", "Displacement", "Energy", "Area"}) {
    if (stem.find(kind) != std::string::npos) return kind;
  }
  return stem.ends_with("Work") || stem.ends_with("Dissipation") ? "Energy" : stem;
}

double largest_of(const std::vector<double>& values) {
  return std::abs(std::ranges::max(values, {}, [](double value) { return std::abs(value); }));
}

}  // namespace

SolidCase random_solids(unsigned seed, const Pose& pose) { return SolidGenerator(seed, pose).run(); }

double change_under_rotation(unsigned seed, const SolidResult& unmoved) {
  RandomStream dice(~seed);
  const Pose pose{random_direction(dice), dice.uniform(0.3, 3), 20 * random_direction(dice)};
  const SolidResult moved(random_solids(seed, pose));
  std::map<std::string, double> scales, changes;
  // A floating body that has lost all its load may rest anywhere, so the steps after that are not unique.
  const std::vector<double>& energies = unmoved.column("StoredEnergy");
  int rows = 3;
  while (rows < count(energies) && energies[rows - 1] > 1e-3 * largest_of(energies)) ++rows;
  for (const Array& column : unmoved.history->row_data) {
    const std::string kind = kind_of(column.name);
    const size_t axis = column.name.find("X_");
    // A pressure's peak and a zone's area may jump with a node's status.
    if (!(kind == "Energy" || (kind == "Force" && (axis != std::string::npos || column.name.starts_with("Normal")))))
      continue;
    for (int row = 0; row < rows; ++row) {
      const auto value = [&](const SolidResult& result) {
        const auto along = [&](const char* name) {
          return result.column(std::string(column.name).replace(axis, 1, name)).at(row);
        };
        return axis == std::string::npos ? Vec3{result.column(column.name).at(row)}
                                         : Vec3{along("X"), along("Y"), along("Z")};
      };
      scales[kind] = std::max(scales[kind], norm(value(unmoved)));
      changes[kind] =
          std::max(changes[kind],
                   norm(value(moved) - (axis == std::string::npos ? value(unmoved) : pose.rotated(value(unmoved)))));
    }
  }
  return std::max(changes["Force"] / scales["Force"], changes["Energy"] / scales["Energy"]);
}

SweptComparison::SweptComparison(unsigned seed) {
  RandomStream dice(seed);
  const bool is_revolved = seed % 2 == 1;
  Case plane = random_profile(dice, is_revolved);
  const double extent = dice.uniform(0.25, 0.45);
  const double share = is_revolved ? extent / (2 * pi) : extent;
  SolidCase solid;
  solid.add(plane.drawing, is_revolved ? revolution(extent) : extrusion(0, extent), 1, {"ends", "ends"});
  const bool is_rigid = plane.setup.materials[1] == "rigid";
  for (Drawing::Cell& cell : solid.drawing.surfaces)
    cell.tag = is_rigid && cell.body == 2 && cell.tag == "ends" ? "rim" : cell.tag;
  for (const auto& [name, table] : setup_tables) solid.properties[name] = plane.setup.*table;
  Table& rows = solid.properties["BoundaryConditions"];
  for (int k = count(rows) - 3; k >= 0; k -= 3) {
    if (rows[k + 1] == "fy") rows[k + 2] += " * " + exact_text(share);
    if (std::ranges::none_of(solid.drawing.surfaces, [&](const Drawing::Cell& cell) {
          return cell.tag == rows[k] && (!is_revolved || std::ranges::any_of(cell.points, [&](int p) {
                   return solid.drawing.points[p].x > 1e-9;
                 }));
        }))
      rows.erase(rows.begin() + k, rows.begin() + k + 3);
  }
  solid.load("ends", "un", "0");
  solid.set("PoissonsRatio", plane.setup.poissons_ratio);
  solid.set("FrictionCoefficient", plane.setup.friction_coefficient);
  solid.set("NormalStiffness", plane.setup.normal_stiffness);
  solid.set("NumberOfSteps", plane.setup.number_of_steps);
  const SolidResult result(solid);
  if (!result.filter->error.empty()) throw Error(result.filter->error);
  plane.setup.error_tolerance = 0.005;
  plane.setup.sliding = Sliding::small;
  const Solution reference = plane.solve();
  description = result.summary().substr(0, result.summary().find('\n')) + " " + result.filter->warnings;
  solid_error = result.estimated_error();
  const std::vector<std::string> columns{"ForceY_ground", "ForceY_top", "NormalForce_foot_seat", "DisplacementY_top",
                                         "StoredEnergy"};
  std::map<std::string, double> scales;
  for (const std::string& name : reference.history().names)
    scales[kind_of(name)] =
        std::max(scales[kind_of(name)], name == "ExternalWork" ? 0 : largest_of(reference.history()[name]));
  for (const std::string& name : columns) {
    const double own =
        std::abs(result.last(name) / (kind_of(name) == "Displacement" ? 1 : share) - reference.history()[name].back()) /
        scales[kind_of(name)];
    if (own >= difference) std::tie(difference, worst_column) = std::pair(own, name);
  }
  plane_error = reference.estimated_error();
}

}  // namespace sgbem::test
