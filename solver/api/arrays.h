#pragma once

#include <array>

#include "solver/api/data_set.h"
#include "solver/base/text.h"

// Builders of data sets, and the names of the arrays that one filter writes and another reads.
namespace sgbem {

constexpr const char* stored_prefix = "SGBEM_";        ///< starts the name of each field array of a stored set-up
constexpr const char* corner_array = "Corner";         ///< marks points as corners (1) or as smooth (-1)
constexpr const char* other_tags_array = "OtherTags";  ///< the further tags of each cell, one on each line
constexpr const char* shared_array = "Shared";         ///< marks the outline edges that lay between two surfaces
constexpr const char* colour_array = "PictureColor";   ///< the colour of each cell on the ports Setup and LeftOut
constexpr const char* face_array = "CadFace";          ///< the CAD face of each cell of a solid, or 0
constexpr const char* body_names_array = "BodyNames";  ///< the names of a solid's volume, one on each line

/// Marks a block whose bodies a reader has numbered. When blocks are merged, its numbers are offset to stay unique.
constexpr const char* own_numbers_array = "OwnBodyNumbers";

/// Returns an array of the tuples `value(i)`. Their type may be double, int, std::string, Vec2, Vec3 or a std::array of
/// doubles or of bytes. A Vec2 gets the third component `z`.
template <typename Value>
Array make_array(const std::string& name, int tuples, const Value& value, double z = 0) {
  using Tuple = std::decay_t<decltype(value(0))>;
  Array array{name};
  if constexpr (std::is_same_v<Tuple, Vec2>) {
    return make_array(name, tuples, [&](int i) {
      const Vec2 vector = value(i);
      return std::array{vector.x, vector.y, z};
    });
  } else if constexpr (std::is_same_v<Tuple, Vec3>) {
    return make_array(name, tuples, [&](int i) {
      const Vec3 vector = value(i);
      return std::array{vector.x, vector.y, vector.z};
    });
  } else if constexpr (std::is_same_v<Tuple, std::string>) {
    array.type = Array::Type::text;
    for (int i = 0; i < tuples; ++i) array.texts.push_back(value(i));
  } else if constexpr (std::is_arithmetic_v<Tuple>) {
    array.type = std::is_integral_v<Tuple> ? Array::Type::integer : Array::Type::real;
    array.numbers.resize(tuples);
    for (int i = 0; i < tuples; ++i) array.numbers[i] = value(i);
  } else {
    array.type = std::is_integral_v<typename Tuple::value_type> ? Array::Type::byte : Array::Type::real;
    array.components = std::tuple_size_v<Tuple>;
    array.numbers.resize(static_cast<size_t>(tuples) * array.components);
    for (int i = 0; i < tuples; ++i) std::ranges::copy(value(i), &array.numbers[i * array.components]);
  }
  return array;
}

template <typename Tuple>
Array make_array(const std::string& name, const std::vector<Tuple>& tuples, double z = 0) {
  return make_array(
      name, count(tuples), [&](int i) { return tuples[i]; }, z);
}

template <typename Value>
Array single_value(const std::string& name, Value value) {
  return make_array(name, std::vector{value});
}

/// Returns the tags as integers if all are integers and `as_text` is false, and otherwise as texts.
inline Array tag_array(const std::string& name, const std::vector<std::string>& tags, bool as_text) {
  const auto as_integer = [&](int i) {
    return static_cast<int>(std::clamp(plain_number(tags[i]).value_or(0), -2147483648.0, 2147483647.0));
  };
  for (int i = 0; i < count(tags) && !as_text; ++i) as_text = std::to_string(as_integer(i)) != tags[i];
  return as_text ? make_array(name, tags) : make_array(name, count(tags), as_integer);
}

inline std::string as_lines(const std::vector<std::string>& texts) {
  std::string lines;
  for (const std::string& text : texts) lines += (lines.empty() ? "" : "\n") + text;
  return lines;
}

inline std::string value_text(const Array& array, int index) {
  return array.type == Array::Type::text ? array.texts[index] : exact_text(array.numbers[index]);
}

inline Vec2 vector_of(const Array& array, int tuple) {
  return {array.numbers[3 * tuple], array.numbers[3 * tuple + 1]};
}

/// Adds a cell on existing points.
template <typename Points>
void add_cell(DataSet& data, DataSet::CellType type, const Points& points) {
  data.cell_types.push_back(type);
  data.connectivity.insert(data.connectivity.end(), points.begin(), points.end());
  data.offsets.push_back(count(data.connectivity));
}

/// Adds a cell with points of its own.
template <typename Points>
void add_cell(DataSet& data, DataSet::CellType type, const Points& points, double z) {
  std::vector<int> numbers(points.size());
  std::iota(numbers.begin(), numbers.end(), data.point_count());
  for (const Vec2 point : points) data.points.insert(data.points.end(), {point.x, point.y, z});
  add_cell(data, type, numbers);
}

}  // namespace sgbem
