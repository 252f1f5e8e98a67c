#pragma once

#include <random>

#include "testing/support/sketch.h"

namespace sgbem::test {

/// Random numbers that do not depend on the standard library's distributions.
class RandomStream {
 public:
  explicit RandomStream(std::uint64_t seed) : engine_(seed) {}

  double uniform(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_() >> 11U) * 0x1p-53;
  }
  double log_uniform(double low, double high) { return std::exp(uniform(std::log(low), std::log(high))); }
  int integer(int low, int high) { return static_cast<int>(uniform(low, high + 1)); }
  bool chance(double fraction) { return uniform(0, 1) < fraction; }

 private:
  std::mt19937_64 engine_;
};

/// Builds one random model. Each kind of geometry is a member function, defined in the files generator_*.cpp.
class Generator : RandomStream {
 public:
  explicit Generator(unsigned seed) : RandomStream(seed), line_choices_(seed + line_seed_offset) {}

  Case make();
  Case make_travel();
  Case make_bonds();
  Case make_revolved();
  Case make_loaded();

 private:
  /// Separates the two random streams. With this value, no seed that a regression test names gets an open line.
  static constexpr std::uint64_t line_seed_offset = 4ULL << 32U;

  double friction() { return chance(0.15) ? 0 : uniform(0, 2); }

  static std::string numbered(const char* role, int body) { return role + std::to_string(body); }
  static void add(Table& table, std::initializer_list<std::string> row) { table.insert(table.end(), row); }
  void load(const std::string& tag, const char* kind, double size, const char* curve);
  void choose_steps();
  void add_curves();
  void add_options();
  void use_contact_search();  ///< replaces the rows of Contacts by FindContacts
  /// Adds the body's row of Materials, and returns whether the body is rigid.
  bool add_material(int body, bool may_be_rigid);
  void add_pair(std::string first, std::string second, double mu);

  std::pair<double, double> graded_sizes(double width);
  void add_block(int body, Vec2 foot, double width, double height, bool curved);
  void add_base(double width);
  void load_block(int body, double width, double height, double gap, double min_friction, bool is_stable);
  void stack(int bodies);
  void pads(int bodies);
  void rings(int bodies);

  double tip_size();
  void add_lower_body(Vec2 left_flank, Vec2 right_flank);
  void add_indenter(Vec2 left_flank, Vec2 right_flank, double gap);
  void press_and_sway(const std::string& tag, double gap);
  void wedge();
  void tilted_block();
  void notch();
  void crack();
  void cam();

  void limit_stiffness();
  void add_travel_curves();
  void add_disc(int body, Vec2 centre, double radius, double size, bool rigid);
  void add_road(double from, double to, double size, double wave_height);
  void press_down(const std::string& tag, double force);
  void wheel();
  void slider();
  void bearing();
  void eccentric();
  void journal();
  void hook();
  void disc_pair();

  void add_exponent(int row);
  void add_bond(std::string first, std::string second, bool may_slide);
  void prescribe_motion(const std::string& tag, bool is_rigid);
  void laminate();
  void fibre();
  void coating();
  void junction();

  void add_body_loads(double radius);
  void add_washer(int body, Vec2 foot, double width, double height, bool curved);
  void disc_stack();
  void sleeves();
  void cone();
  void taper();
  void barrel_in_ring();
  void ball();

  /// In about half of the models with rigid bodies, redraws those as open lines. In some models without any, a body is
  /// made rigid for that purpose. The rows of Contacts must still be present.
  void choose_open_lines();
  /// Replaces the outline of a rigid body by its contact edges, and moves its boundary conditions to them.
  void redraw_as_open_line(int body);

  RandomStream line_choices_;  ///< all decisions on open lines, so that they leave the other models unchanged
  Case model_;
  double size_factor_ = 1;  ///< scales the element sizes along a long contact path
};

}  // namespace sgbem::test
