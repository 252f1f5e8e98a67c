#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/base/vec2.h"

// Reading and writing of text. Nothing here depends on the system's locale.
namespace sgbem {

/// A cell without the spaces around it. Typographic spaces and minus signs become plain ones.
std::string tidy(std::string_view cell);

std::string lower(std::string text);

/// The text in quotation marks, shortened if it is long, with broken UTF-8 replaced.
std::string in_quotes(std::string_view text);

/// Six significant digits, for messages.
std::string to_text(double value);

/// The size of a number to two digits, as it is and as a percentage with its sign %.
std::string two_digits(double value);
inline std::string percent(double fraction) { return two_digits(100 * fraction) + "%"; }

/// "(x, y)", with the digits that tell points apart far from the origin.
std::string to_text(Vec2 point);

/// The shortest text that reads back as the same number; whole numbers have no exponent.
std::string exact_text(double value);

/// "a, b, c", shortened if the list is long.
std::string join(const std::vector<std::string>& items);

/// The value of a text that is exactly one number, with a decimal point.
std::optional<double> plain_number(std::string_view text);

/// The value of a cell that is exactly one number, with a decimal point or comma. Throws if the comma could as well
/// separate thousands, as in "4,000".
std::optional<double> cell_number(const std::string& cell);

/// The name that takes the fewest single letters to reach from `word`, whatever their capitals.
std::string nearest_name(const std::string& word, const std::vector<std::string>& names);

/// Orders tags as users expect: numbers by value, then names.
bool tag_before(const std::string& a, const std::string& b);

}  // namespace sgbem
