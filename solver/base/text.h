#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/base/vec3.h"

// Parsing and formatting of text, independent of the system's locale.
namespace sgbem {

/// Trims the whitespace around a table cell, and replaces Unicode spaces and minus signs by ASCII ones.
std::string tidy(std::string_view cell);

std::string lower(std::string text);

/// Returns the text in quotation marks, truncated if long, with "?" for malformed UTF-8 and control characters.
std::string in_quotes(std::string_view text);

/// Formats a number with six significant digits, for messages.
std::string to_text(double value);

/// Formats a number with so many significant digits. Below a million it has no exponent.
std::string with_digits(double value, int digits);

/// Formats |value| with two significant digits.
std::string two_digits(double value);
inline std::string percent(double fraction) { return two_digits(100 * fraction) + "%"; }

/// Formats a point as "(x, y)". Large coordinates get more digits, so that nearby points remain distinguishable.
std::string to_text(Vec2 point);
std::string point_text(Vec3 point);

/// Returns the shortest text that parses back to exactly the same number. Integers are written without an exponent.
std::string exact_text(double value);

/// Joins the items as "a, b, c". A long list is truncated with "...".
std::string join(const std::vector<std::string>& items);

/// Parses text that consists of exactly one finite number, with a point as the decimal separator.
std::optional<double> plain_number(std::string_view text);

/// Parses a table cell that consists of exactly one number, with a decimal point or a decimal comma. Throws if the
/// comma could also be a thousands separator, as in "4,000".
std::optional<double> cell_number(const std::string& cell);

/// Returns the name closest to `word` in case-insensitive edit distance, as a spelling suggestion.
std::string nearest_name(const std::string& word, const std::vector<std::string>& names);

/// The sort order of tags: numeric tags first, by value, and then the others lexicographically.
bool tag_less(const std::string& a, const std::string& b);

}  // namespace sgbem
