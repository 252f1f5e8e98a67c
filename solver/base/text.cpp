#include "solver/base/text.h"

#include <array>
#include <charconv>
#include <numeric>
#include <utility>

#include "solver/base/error.h"
#include "solver/base/platform/system.h"

namespace sgbem {
namespace {

template <typename... Format>
std::string formatted(double value, Format... format) {
  std::array<char, 64> buffer{};
  return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value + 0.0, format...).ptr};
}

/// Formats a coordinate of a point at this distance from the origin.
std::string coordinate_text(double value, double distance) {
  return formatted(std::abs(value) < 1e-12 * distance ? 0 : value, std::chars_format::general,
                   std::abs(value) < 1e3 ? 6 : 11);
}

/// Returns the byte length of the first UTF-8 character, or 0 if that is malformed or a control character.
size_t character_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return lead >= 0x20 ? 1 : 0;
  if (lead < 0xC2 || lead > 0xF4) return 0;
  const size_t length = lead < 0xE0 ? 2 : (lead < 0xF0 ? 3 : 4);
  if (length > text.size()) return 0;
  for (size_t i = 1; i < length; ++i) {
    if ((static_cast<unsigned char>(text[i]) & 0xC0U) != 0x80) return 0;
  }
  return length;
}

bool looks_like_thousands(std::string_view cell) {
  if (cell[0] == '-' || cell[0] == '+') cell.remove_prefix(1);
  const size_t comma = cell.find(',');
  return comma >= 1 && comma <= 3 && cell[0] != '0' && cell.size() == comma + 4 &&
         cell.find_first_of("eE") == std::string_view::npos;
}

/// Returns the Levenshtein edit distance.
size_t edit_distance(const std::string& a, const std::string& b) {
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    size_t diagonal = row[0]++;
    for (size_t j = 1; j < row.size(); ++j) {
      diagonal = std::exchange(row[j], std::min({row[j] + 1, row[j - 1] + 1, diagonal + (letter == b[j - 1] ? 0 : 1)}));
    }
  }
  return row.back();
}

}  // namespace

std::string tidy(std::string_view cell) {
  using Swap = std::pair<std::string_view, char>;
  // The Unicode no-break spaces and minus sign, each with its ASCII replacement.
  constexpr std::array swaps{Swap{"\u00A0", ' '}, Swap{"\u202F", ' '}, Swap{"\uFEFF", ' '}, Swap{"\u2212", '-'}};
  std::string text;
  while (!cell.empty()) {
    Swap found{cell.substr(0, 1), cell[0]};
    for (const Swap& swap : swaps) {
      if (cell.starts_with(swap.first)) found = swap;
    }
    text += found.second;
    cell.remove_prefix(found.first.size());
  }
  const size_t first = text.find_first_not_of(" \t\r\n");
  return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(" \t\r\n") - first + 1);
}

std::string lower(std::string text) {
  for (char& c : text) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return text;
}

std::string in_quotes(std::string_view text) {
  constexpr size_t max_length = 80;  // longer text is truncated to this many bytes
  std::string result = "\"";
  while (!text.empty() && result.size() < max_length) {
    const size_t length = character_length(text);
    result += length == 0 ? "?" : text.substr(0, length);
    text.remove_prefix(std::max<size_t>(length, 1));
  }
  return result + (text.empty() ? "\"" : "...\"");
}

std::string to_text(double value) { return formatted(value, std::chars_format::general, 6); }

std::string to_text(Vec2 point) {
  return "(" + coordinate_text(point.x, norm(point)) + ", " + coordinate_text(point.y, norm(point)) + ")";
}

std::string point_text(Vec3 point) {
  const auto text = [&](double value) { return coordinate_text(value, norm(point)); };
  return "(" + text(point.x) + ", " + text(point.y) + ", " + text(point.z) + ")";
}

std::string with_digits(double value, int digits) {
  const double unit = std::pow(10, std::floor(std::log10(std::abs(value))) + 1 - digits);
  return to_text(std::isnormal(unit) ? std::round(value / unit) * unit : value);
}

std::string two_digits(double value) { return with_digits(std::abs(value), 2); }

std::string exact_text(double value) {
  const bool whole = value == std::floor(value) && std::abs(value) < 1e18;
  return whole ? formatted(value, std::chars_format::fixed) : formatted(value);
}

std::string join(const std::vector<std::string>& items) {
  constexpr size_t max_items = 40;  // a longer list is truncated
  std::string text;
  for (size_t i = 0; i < std::min(items.size(), max_items); ++i) text += (i > 0 ? ", " : "") + items[i];
  return items.size() > max_items ? text + ", ..." : text;
}

std::optional<double> plain_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto [end, status] = read_double(text, value);
  if (status != std::errc{} || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::optional<double> cell_number(const std::string& cell) {
  const size_t comma = cell.find(',');
  if (comma == std::string::npos) return plain_number(cell);
  std::string with_point = cell;
  with_point[comma] = '.';
  const std::optional<double> value = plain_number(with_point);
  if (value && looks_like_thousands(cell)) {
    throw Error(in_quotes(cell) + " is ambiguous: its comma may mark decimals or thousands. Write " + with_point +
                " or " + cell.substr(0, comma) + cell.substr(comma + 1) + ".");
  }
  return value;
}

std::string nearest_name(const std::string& word, const std::vector<std::string>& names) {
  // The extra letters of a longer name cost only a quarter each, so "Friction" matches "FrictionScheme", not "Solver".
  const auto distance = [&](const std::string& name) {
    return 2 * edit_distance(lower(word), lower(name)) - (name.size() - std::min(name.size(), word.size())) * 3 / 2;
  };
  return *std::ranges::min_element(names, {}, distance);
}

bool tag_less(const std::string& a, const std::string& b) {
  const double first = plain_number(a).value_or(infinity);
  const double second = plain_number(b).value_or(infinity);
  return first != second ? first < second : a < b;
}

}  // namespace sgbem
