#pragma once

#include <string>
#include <vector>

#include "solver/base/vec3.h"
#include "solver/input/formulas/load_curve.h"

namespace sgbem {

struct Enclosure;
struct Function;

/// An arithmetic expression in t, x, y, z and load curves. The grammar has no statements, so it can only yield a
/// number.
class Formula {
 public:
  /// Parses `text`, and throws if it is not a valid formula. A lone number may be written with a decimal comma.
  /// Only in a solid model is z a coordinate.
  explicit Formula(std::string text = "0", const LoadCurves& curves = {}, bool is_solid = false);
  /// Evaluates the formula. The result may be infinite or NaN.
  double at(double time, Vec3 position) const;
  double operator()(double time, Vec2 position = {}) const { return at(time, {position.x, position.y}); }
  /// Returns bounds on the value and on its time derivative at `position`, over the times from `from` to `to`.
  Enclosure enclose_at(double from, double to, Vec3 position) const;
  Enclosure enclose(double from, double to, Vec2 position) const;
  /// Returns bounds on the value at `time` along a straight line, and on its derivative by the fraction of that line.
  Enclosure enclose(double time, Vec2 from, Vec2 to) const;
  /// Returns the load curves that the formula refers to, each once.
  std::vector<const LoadCurve*> curves() const;

  bool varies_in_time() const { return varies_in_time_; }
  bool varies_in_space() const { return varies_in_space_; }
  const std::string& text() const { return text_; }
  /// Returns whether a lower-case word is a valid identifier that is not a built-in variable, constant or function.
  static bool is_free_name(const std::string& word);

 private:
  class Parser;

  /// One instruction of the stack machine that evaluates the formula in postfix order.
  struct Instruction {
    enum class Kind { number, time, x, y, z, curve, call } kind = Kind::number;
    double number = 0;
    std::shared_ptr<const LoadCurve> curve;
    const Function* function = nullptr;
  };

  Enclosure enclose(const Enclosure& time, const Enclosure& x, const Enclosure& y, double z = 0) const;

  std::string text_;
  std::vector<Instruction> program_;
  bool varies_in_time_ = false;
  bool varies_in_space_ = false;
};

}  // namespace sgbem
