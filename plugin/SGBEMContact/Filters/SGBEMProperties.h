#pragma once

#include <map>
#include <string>
#include <vector>

#include "solver/model/refine/refine.h"
#include "solver/model/setup.h"

namespace sgbem::plugin {

/// A filter's properties by name, as the text of their elements.
class Properties {
 public:
  std::map<std::string, std::vector<std::string>> Values;

  /// Each getter gives `fallback` for a property that was never set. They throw if the text is no such value.
  double Number(const std::string& name, double fallback) const;
  int Choice(const std::string& name, const std::vector<std::string>& names = {"0", "1"}) const;
  std::string Text(const std::string& name) const;
  Table Cells(const std::string& name) const;

  /// The names that a model can store.
  static const std::vector<std::string>& Names();

  /// The tables alone, with the default of every other setting. It never throws.
  Setup Tables() const;

  Setup ToSetup() const;
  Refinement ToRefinement() const;
};

}  // namespace sgbem::plugin
