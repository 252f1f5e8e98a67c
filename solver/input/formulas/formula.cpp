#include "solver/input/formulas/formula.h"

#include <array>

#include "solver/base/error.h"
#include "solver/base/limits.h"
#include "solver/base/platform/system.h"
#include "solver/base/range.h"
#include "solver/base/text.h"
#include "solver/input/formulas/enclosure.h"
#include "solver/input/formulas/functions.h"

namespace sgbem {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || c == '_'; }
bool is_identifier_char(char c) { return is_letter(c) || is_digit(c); }

/// The binary operators, by increasing precedence. An operator precedes any that is a prefix of it ("<=" before "<").
const std::array<std::vector<std::string_view>, 5> operators{
    {{"||", "or"}, {"&&", "and"}, {"<=", ">=", "==", "!=", "<", ">"}, {"+", "-"}, {"*", "/", "%"}}};

}  // namespace

/// A recursive-descent parser, which compiles the lower-cased text to postfix instructions.
class Formula::Parser {
 public:
  Parser(Formula& formula, const LoadCurves& curves, bool is_solid)
      : formula_(formula), curves_(curves), is_solid_(is_solid), text_(lower(formula.text_)) {}

  void parse() {
    expression(0);
    if (rest_.empty()) return;
    fail(rest_[0] == ',' ? "has a comma outside a function's brackets. Write decimals with a point"
                         : "has " + in_quotes(rest_) +
                               " where an operator or its end should be. Write products with "
                               "*, and use only arithmetic");
  }

 private:
  [[noreturn]] void fail(const std::string& why) const {
    throw Error("the formula " + in_quotes(formula_.text_) + " " + why + ".");
  }

  bool take(std::string_view token) {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\n"), rest_.size()));
    if (!rest_.starts_with(token)) return false;
    if (is_letter(token[0]) && rest_.size() > token.size() && is_identifier_char(rest_[token.size()])) return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  void close_bracket() {
    if (take(")")) return;
    fail((rest_.empty() ? "ends" : "has " + in_quotes(rest_)) +
         " where a closing bracket should be. Balance the "
         "brackets, and write decimals with a point");
  }

  void emit(const Function& function) { formula_.program_.push_back({Instruction::Kind::call, 0, nullptr, &function}); }

  void expression(size_t level) {
    if (level == operators.size()) return signed_power();
    expression(level + 1);
    for (;;) {
      const auto token = std::ranges::find_if(operators[level], [&](std::string_view t) { return take(t); });
      if (token == operators[level].end()) return;
      expression(level + 1);
      emit(*find_function(*token));
    }
  }

  /// Parses unary signs and powers. A power is right-associative and binds tighter than a sign: -2^2 = -4.
  void signed_power() {
    if (++depth_ > max_formula_depth) {
      fail("is nested deeper than the limit of " + std::to_string(max_formula_depth) + ". Use a load curve instead");
    }
    if (take("-")) {
      signed_power();
      emit(*find_function("(-)"));
    } else if (take("+")) {
      signed_power();
    } else {
      value();
      if (take("^") || take("**")) {
        signed_power();
        emit(*find_function("pow"));
      }
    }
    --depth_;
  }

  void value() {
    if (take("(")) {
      expression(0);
      return close_bracket();
    }
    if (!rest_.empty() && is_letter(rest_[0])) return name();
    double number = 0;
    const auto [end, fault] = read_double(rest_, number);
    if (fault == std::errc::result_out_of_range) fail("has a number that is not finite. Use a smaller exponent");
    if (fault != std::errc{}) {
      fail((rest_.empty() ? "ends" : "has " + in_quotes(rest_)) +
           " where a number, a name or a bracket should be. "
           "Complete it, using only arithmetic");
    }
    rest_.remove_prefix(end - rest_.data());
    formula_.program_.push_back({Instruction::Kind::number, number});
  }

  void name() {
    const std::string word(rest_.begin(), std::find_if_not(rest_.begin(), rest_.end(), is_identifier_char));
    rest_.remove_prefix(word.size());
    if (const Function* function = find_function(word)) return call(word, *function);
    using Kind = Instruction::Kind;
    Instruction step{Kind::number, pi};
    if (word == "t") {
      step.kind = Kind::time;
    } else if (word == "x" || word == "y") {
      step.kind = word == "x" ? Kind::x : Kind::y;
    } else if (word == "z" && is_solid_) {
      if (curves_.contains(word)) fail("has z, which names both a coordinate and a load curve. Rename the curve");
      step.kind = Kind::z;
    } else if (curves_.contains(word)) {
      step = {Kind::curve, 0, curves_.at(word)};
    } else if (word != "pi") {
      std::vector<std::string> known{"t", "x", is_solid_ ? "y, z" : "y", "pi"};
      for (const auto& [curve_name, curve] : curves_) known.push_back(curve_name);
      fail("has the unknown name " + in_quotes(word) + ". Use " + join(known) +
           ", a name from LoadCurves, or the "
           "functions " +
           function_names());
    }
    formula_.varies_in_time_ |= step.kind == Kind::time || step.kind == Kind::curve;
    formula_.varies_in_space_ |= step.kind == Kind::x || step.kind == Kind::y || step.kind == Kind::z;
    formula_.program_.push_back(step);
  }

  void call(const std::string& word, const Function& function) {
    if (!take("(")) fail("needs brackets after " + in_quotes(word));
    const bool variadic = word == "min" || word == "max";
    int given = 0;
    do {
      expression(0);
      if (++given > 2 && variadic) emit(function);
    } while (take(","));
    close_bracket();
    if (variadic ? given < 2 : given != function.arguments) {
      fail("gives " + in_quotes(word) + " " + std::to_string(given) + " values, but it takes " +
           std::to_string(function.arguments) + ". Separate them by commas, and write decimals with a point");
    }
    emit(function);
  }

  Formula& formula_;
  const LoadCurves& curves_;
  bool is_solid_;
  std::string text_;
  std::string_view rest_ = text_;
  int depth_ = 0;
};

Formula::Formula(std::string text, const LoadCurves& curves, bool is_solid) : text_(std::move(text)) {
  if (text_.size() > max_formula_length) {
    throw Error("the formula " + in_quotes(text_) + " has " + std::to_string(text_.size()) +
                " characters, and the "
                "limit is " +
                std::to_string(max_formula_length) + ". Use a load curve for long histories.");
  }
  if (const std::optional<double> number = cell_number(text_)) {
    program_.push_back({Instruction::Kind::number, *number});
  } else {
    Parser(*this, curves, is_solid).parse();
  }
}

double Formula::at(double time, Vec3 position) const {
  thread_local std::vector<double> stack;
  stack.resize(std::max(stack.size(), program_.size()));
  int top = 0;
  for (const Instruction& step : program_) {
    double value = step.number;
    switch (step.kind) {
      case Instruction::Kind::number:
        break;
      case Instruction::Kind::time:
        value = time;
        break;
      case Instruction::Kind::x:
        value = position.x;
        break;
      case Instruction::Kind::y:
        value = position.y;
        break;
      case Instruction::Kind::z:
        value = position.z;
        break;
      case Instruction::Kind::curve:
        value = (*step.curve)(time);
        break;
      case Instruction::Kind::call:
        top -= step.function->arguments;
        value = step.function->evaluate(&stack[top]);
        break;
    }
    stack[top++] = value;
  }
  return stack[0];
}

Enclosure Formula::enclose_at(double from, double to, Vec3 position) const {
  return enclose({{from, to}, {1, 1}}, Enclosure::constant(position.x), Enclosure::constant(position.y), position.z);
}

Enclosure Formula::enclose(double from, double to, Vec2 position) const {
  return enclose_at(from, to, {position.x, position.y});
}

Enclosure Formula::enclose(double time, Vec2 from, Vec2 to) const {
  const auto linear = [](double a, double b) { return Enclosure{{std::min(a, b), std::max(a, b)}, {b - a, b - a}}; };
  return enclose(Enclosure::constant(time), linear(from.x, to.x), linear(from.y, to.y));
}

Enclosure Formula::enclose(const Enclosure& time, const Enclosure& x, const Enclosure& y, double z) const {
  using Kind = Instruction::Kind;
  thread_local std::vector<Enclosure> stack;
  stack.resize(std::max(stack.size(), program_.size()));
  int top = 0;
  for (const Instruction& step : program_) {
    Enclosure result = step.kind == Kind::x ? x : (step.kind == Kind::y ? y : Enclosure::constant(step.number));
    if (step.kind == Kind::z) result = Enclosure::constant(z);
    if (step.kind == Kind::time) result = time;
    if (step.kind == Kind::curve)
      result = time.is_constant() ? Enclosure::constant((*step.curve)(time.value.low))
                                  : sgbem::enclose(*step.curve, time.value.low, time.value.high);
    if (step.kind == Kind::call) result = sgbem::enclose(*step.function, &stack[top -= step.function->arguments]);
    stack[top++] = result;
  }
  return stack[0];
}

std::vector<const LoadCurve*> Formula::curves() const {
  std::vector<const LoadCurve*> used;
  for (const Instruction& step : program_) {
    if (step.curve && !contains(used, step.curve.get())) used.push_back(step.curve.get());
  }
  return used;
}

bool Formula::is_free_name(const std::string& word) {
  return !word.empty() && is_letter(word[0]) && std::all_of(word.begin(), word.end(), is_identifier_char) &&
         word != "t" && word != "x" && word != "y" && word != "pi" && find_function(word) == nullptr;
}

double LoadCurve::operator()(double time) const {
  const auto after = points.upper_bound(time);
  if (after == points.begin()) return after->second;
  const auto before = std::prev(after);
  if (after == points.end()) return before->second;
  return std::lerp(before->second, after->second, (time - before->first) / (after->first - before->first));
}

}  // namespace sgbem
