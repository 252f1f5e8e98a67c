#pragma once

#include <string>
#include <vector>

#include "solver/base/vec2.h"
#include "solver/input/formulas/load_curve.h"

namespace sgbem {

struct Enclosure;
struct Function;

/// Arithmetic in t, x, y and load curves. The grammar has no statements, so a formula can only yield a number.
class Formula {
 public:
  /// Throws if the text is not a formula. A text that is one number may have a decimal comma.
  explicit Formula(std::string text = "0", const LoadCurves& curves = {});

  /// The value, which may be infinite or not a number.
  double operator()(double time, Vec2 position = {}) const;

  /// Bounds on the value and its rate between two times.
  Enclosure enclose(double from, double to, Vec2 position) const;

  /// The load curves that it uses.
  std::vector<const LoadCurve*> curves() const;

  bool varies_in_time() const { return varies_in_time_; }
  bool varies_in_space() const { return varies_in_space_; }
  const std::string& text() const { return text_; }

  /// Whether a lower-case word is a name that means nothing yet.
  static bool is_free_name(const std::string& word);

 private:
  class Parser;

  /// One step of the formula in postfix order.
  struct Instruction {
    enum class Kind { number, time, x, y, curve, call } kind = Kind::number;
    double number = 0;
    std::shared_ptr<const LoadCurve> curve;
    const Function* function = nullptr;
  };

  std::string text_;
  std::vector<Instruction> program_;
  bool varies_in_time_ = false;
  bool varies_in_space_ = false;
};

}  // namespace sgbem
