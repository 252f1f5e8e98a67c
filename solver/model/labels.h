#pragma once

#include <functional>
#include <set>

#include "solver/model/material.h"

namespace sgbem {

/// The names by which the tables refer to the bodies of a plane or a solid model.
struct Labels {
  struct Body {
    int number = 0;
    bool closed = true;
    std::vector<std::string> names;  ///< the tags of the surface or volume cells that fill it
    std::set<std::string> tags;      ///< those on its boundary
  };

  Labels() = default;
  explicit Labels(const Outline& outline);

  /// Returns the bodies that a table cell refers to: by a tag, as "body:2", or by the name or number of their cells.
  /// Throws if the cell matches no body or is ambiguous.
  std::vector<int> named(const std::string& cell) const;

  /// Returns a description for messages, such as "body:1, body:2".
  std::string list(const std::vector<int>& chosen) const;

  std::vector<std::string> tags;
  std::vector<Body> bodies;
  bool are_filled = false;  ///< whether the numbers come from the cells that fill the bodies, so tables may use them
};

/// Reads a table whose rows are a body and a positive number, and returns the number of each body, or else `blank`.
/// `check` may refuse a row's number for a body.
std::vector<double> read_body_numbers(const Labels& labels, const std::string& name, const Table& table, double blank,
                                      const std::function<void(int body, double value)>& check);

/// Reads the table Materials, and returns the material of each body.
std::vector<Material> read_materials(const Labels& labels, const Setup& setup);

}  // namespace sgbem
