#include "solver/model/material.h"

#include "solver/base/error.h"
#include "solver/base/text.h"
#include "solver/model/table.h"

namespace sgbem {
namespace {

std::vector<int> surfaces_named(const Outline& outline, const std::string& cell) {
  return indices_where(outline.bodies, [&](const BodyOutline& body) {
    return outline.from_surfaces && (plain_number(cell) == body.number || match_tag(body.names, cell) >= 0);
  });
}

std::vector<int> bodies_tagged(const Outline& outline, const std::string& tag) {
  const auto has_tag = [&](const Loop& loop) {
    return std::any_of(loop.edges.begin(), loop.edges.end(), [&](const Loop::Edge& edge) { return edge.has_tag(tag); });
  };
  return indices_where(outline.bodies, [&](const auto& body) { return std::ranges::any_of(body.loops, has_tag); });
}

std::string body_names(const Outline& outline, const std::vector<int>& bodies) {
  std::vector<std::string> names;
  names.reserve(bodies.size());
  for (const int b : bodies) names.push_back("body:" + std::to_string(outline.bodies[b].number));
  return join(names);
}

Material read_material(const Row& row, const Setup& setup) {
  if (lower(row.cells[1]) == "rigid") return {};
  const double young = row.number(1, "Young's modulus (or \"rigid\")", setup.youngs_modulus);
  const double poisson = row.number(2, "Poisson's ratio", setup.poissons_ratio);
  check_material(young, poisson, setup.plane_model, "Young's modulus " + in_quotes(row.cells[1]),
                 "Poisson's ratio " + in_quotes(row.cells[2]));
  return Material::from_young(young, poisson, setup.plane_model);
}

}  // namespace

std::vector<int> named_bodies(const Outline& outline, const std::vector<std::string>& tags, const std::string& cell) {
  const int tag = match_tag(tags, cell);
  const size_t colon = cell.find(':');
  if (tag < 0 && colon != std::string::npos && lower(tidy(cell.substr(0, colon))) == "body") {
    const std::optional<double> number = plain_number(tidy(cell.substr(colon + 1)));
    std::vector<int> found = indices_where(outline.bodies, [&](const auto& body) { return number == body.number; });
    if (!found.empty()) return found;
    found = index_range(count(outline.bodies));
    throw Error("there is no " + in_quotes(cell) + ". The input has " + body_names(outline, found) + ".");
  }
  std::vector<int> surfaces = surfaces_named(outline, cell);
  if (tag < 0 && !surfaces.empty()) return surfaces;
  std::vector<int> tagged = bodies_tagged(outline, tags[find_tag(tags, cell)]);
  if (!surfaces.empty() && !std::includes(surfaces.begin(), surfaces.end(), tagged.begin(), tagged.end())) {
    throw Error(in_quotes(cell) + " names both a curve on " + body_names(outline, tagged) + " and the surface " +
                body_names(outline, surfaces) + ". Write the one that you mean, as " + body_names(outline, surfaces) +
                ".");
  }
  if (!surfaces.empty()) return surfaces;
  if (outline.bodies[tagged.front()].number != outline.bodies[tagged.back()].number) {
    throw Error("the tag " + in_quotes(cell) +
                " lies on several bodies. Name one of them instead: " + body_names(outline, tagged) + ".");
  }
  return tagged;
}

std::vector<double> read_body_numbers(const Outline& outline, const std::string& name, const Table& table, double blank,
                                      const std::function<void(int, double)>& check) {
  std::vector<double> values(outline.bodies.size(), blank);
  std::vector<int> set_by(outline.bodies.size(), -1);
  const std::vector<std::string> tags = table.empty() ? Table() : outline.tags();
  for_each_row(name, table, [&](const Row& row) {
    const std::string meaning = find_property(name)->columns[1];
    const std::vector<int> bodies = named_bodies(outline, tags, row.cells[0]);
    const double value = row.positive(1, "the " + meaning);
    for (const int b : bodies) {
      if (set_by[b] >= 0 && values[b] != value) {
        throw Error(in_quotes(row.cells[0]) + " names " + body_names(outline, {b}) + ", to which row " +
                    std::to_string(set_by[b] + 1) + " gives another " + meaning + ". Remove one of the two rows.");
      }
      check(b, value);
      values[b] = value;
      set_by[b] = row.index;
    }
  });
  return values;
}

std::vector<Material> read_materials(const Outline& outline, const Setup& setup) {
  std::vector<Material> materials(outline.bodies.size(),
                                  Material::from_young(setup.youngs_modulus, setup.poissons_ratio, setup.plane_model));
  std::vector<int> set_by(outline.bodies.size(), -1);
  const std::vector<std::string> tags = outline.tags();
  for_each_row("Materials", setup.materials, [&](const Row& row) {
    const std::vector<int> bodies = named_bodies(outline, tags, row.cells[0]);
    const Material material = read_material(row, setup);
    for (const int b : bodies) {
      if (set_by[b] >= 0 && materials[b] != material) {
        throw Error(in_quotes(row.cells[0]) + " names " + body_names(outline, {b}) + ", to which row " +
                    std::to_string(set_by[b] + 1) + " gives another material. Remove one of the two rows.");
      }
      materials[b] = material;
      set_by[b] = row.index;
    }
  });
  return materials;
}

}  // namespace sgbem
