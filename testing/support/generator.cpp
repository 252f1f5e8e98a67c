#include "testing/support/generator.h"

#include "solver/base/text.h"
#include "testing/support/generator_parts.h"

namespace sgbem::test {

void Generator::choose_steps() {
  model_.setup.sliding = Sliding::small;
  Setup& setup = model_.setup;
  setup.number_of_steps = chance(0.4) ? integer(1, 4) : (chance(0.85) ? integer(5, 24) : integer(40, 100));
  setup.friction_scheme = chance(0.5) ? FrictionScheme::implicit : FrictionScheme::semi_implicit;
  setup.plane_model = chance(0.8) ? PlaneModel::strain : PlaneModel::stress;
  setup.relaxation_time = chance(0.7) ? 0 : log_uniform(1e-3, 0.3);
  setup.list_all_steps = true;
  add_curves();
}

Case Generator::make() {
  choose_steps();
  if (chance(0.6)) {
    constexpr std::array families{&Generator::stack, &Generator::stack, &Generator::rings, &Generator::pads};
    const int bodies = integer(2, 5);
    (this->*families[integer(0, 3)])(bodies);
  } else {
    constexpr std::array families{&Generator::wedge, &Generator::tilted_block, &Generator::notch, &Generator::crack,
                                  &Generator::cam};
    (this->*families[integer(0, 4)])();
  }
  add_options();
  choose_open_lines();
  return model_;
}

void Generator::load(const std::string& tag, const char* kind, double size, const char* curve) {
  add(model_.setup.boundary_conditions, {tag, kind, exact_text(size) + "*" + curve});
}

/// Adds the load curves "press", which is never negative, and "sway", which takes both signs. Both may vanish at times.
void Generator::add_curves() {
  const int knots = integer(1, 6);
  for (const char* curve : {"press", "sway"}) {
    add(model_.setup.load_curves, {curve, "0", chance(0.1) ? "0.5" : "0"});
    for (int k = 1; k <= knots; ++k) {
      const double value = chance(0.25) ? 0 : uniform(curve[0] == 'p' ? 0.05 : -1, 1);
      add(model_.setup.load_curves, {curve, exact_text(static_cast<double>(k) / knots), exact_text(value)});
    }
  }
}

void Generator::add_options() {
  Setup& setup = model_.setup;
  if (chance(0.15)) setup.initial_state = InitialState::equilibrium;
  if (chance(0.1)) setup.solver = ContactMethod::mprgp;
  if (chance(0.15)) {
    setup.adaptive_steps = true;
    setup.minimum_step = setup.end_time / setup.number_of_steps / (1U << static_cast<unsigned>(integer(1, 4)));
  }
  if (chance(0.15)) {
    // Pressures reach 3e-3, so with the largest coefficient the wear depth is of the order of the sliding distance.
    for (const int cell : {0, 1}) add(setup.wear, {setup.contacts[cell], exact_text(log_uniform(0.1, 100))});
  }
}

void Generator::use_contact_search() {
  model_.setup.find_contacts = true;
  model_.setup.friction_coefficient = std::stod(model_.setup.contacts[2]);
  model_.setup.contacts.clear();
}

/// Young's modulus ranges from 1 to 1e4.
bool Generator::add_material(int body, bool may_be_rigid) {
  const double young = chance(0.4) ? 1 : log_uniform(1, 1e4);
  const bool rigid = may_be_rigid && chance(0.2);
  add(model_.setup.materials,
      {numbered("body:", body), rigid ? "rigid" : exact_text(young), exact_text(uniform(0, 0.49))});
  return rigid;
}

void Generator::add_pair(std::string first, std::string second, double mu) {
  if (chance(0.5)) std::swap(first, second);
  add(model_.setup.contacts, {first, second, exact_text(mu), chance(0.6) ? "" : exact_text(log_uniform(1, 1e5))});
}

Case random_model(unsigned seed) { return Generator(seed).make(); }

/// The forces and moments are totals, so they grow with the common thickness.
Case random_thick(unsigned seed) {
  constexpr std::array families{random_model, random_bonds, random_model, random_travel, random_model, random_loaded};
  Case model = families[seed % families.size()](seed);
  std::mt19937 random(seed);
  const auto power_of_ten = [&] { return std::pow(10, static_cast<double>(random()) / std::mt19937::max()); };
  Setup& setup = model.setup;
  setup.thickness = power_of_ten();
  for (int cell = 0; cell < count(setup.boundary_conditions); cell += 3) {
    std::string& value = setup.boundary_conditions[cell + 2];
    if (contains(Table{"fx", "fy", "moment"}, setup.boundary_conditions[cell + 1]))
      value = exact_text(setup.thickness).append("*(").append(value).append(")");
  }
  for (int cell = 0; cell < count(setup.materials); cell += 3)
    setup.thicknesses.insert(setup.thicknesses.end(),
                             {setup.materials[cell], exact_text(setup.thickness * power_of_ten() / 3)});
  return model;
}

}  // namespace sgbem::test
