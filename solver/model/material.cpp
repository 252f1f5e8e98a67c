#include "solver/model/material.h"

#include "solver/base/error.h"
#include "solver/base/text.h"
#include "solver/model/labels.h"
#include "solver/model/table.h"

namespace sgbem {
namespace {

Material read_material(const Row& row, const Setup& setup) {
  if (lower(row.cells[1]) == "rigid") return {};
  const double young = row.number(1, "Young's modulus (or \"rigid\")", setup.youngs_modulus);
  const double poisson = row.number(2, "Poisson's ratio", setup.poissons_ratio);
  check_material(young, poisson, setup.plane_model, "Young's modulus " + in_quotes(row.cells[1]),
                 "Poisson's ratio " + in_quotes(row.cells[2]));
  return Material::from_young(young, poisson, setup.plane_model);
}

}  // namespace

Labels::Labels(const Outline& outline) : tags(outline.tags()), are_filled(outline.from_surfaces) {
  for (const BodyOutline& body : outline.bodies) {
    std::set<std::string>& own = bodies.emplace_back(Body{body.number, body.closed(), body.names}).tags;
    for (const Loop& loop : body.loops) {
      for (const Loop::Edge& edge : loop.edges) {
        own.insert(edge.tag);
        own.insert(edge.other_tags.begin(), edge.other_tags.end());
      }
    }
  }
}

std::string Labels::list(const std::vector<int>& chosen) const {
  std::vector<std::string> names;
  names.reserve(chosen.size());
  for (const int b : chosen) names.push_back("body:" + std::to_string(bodies[b].number));
  return join(names);
}

std::vector<int> Labels::named(const std::string& cell) const {
  const int tag = match_tag(tags, cell);
  const size_t colon = cell.find(':');
  if (tag < 0 && colon != std::string::npos && lower(tidy(cell.substr(0, colon))) == "body") {
    const std::optional<double> number = plain_number(tidy(cell.substr(colon + 1)));
    std::vector<int> found = indices_where(bodies, [&](const Body& body) { return number == body.number; });
    if (!found.empty()) return found;
    throw Error("there is no " + in_quotes(cell) + ". The input has " + list(index_range(count(bodies))) + ".");
  }
  std::vector<int> filled = indices_where(bodies, [&](const Body& body) {
    return are_filled && (plain_number(cell) == body.number || match_tag(body.names, cell) >= 0);
  });
  if (tag < 0 && !filled.empty()) return filled;
  const std::string& name = tags[find_tag(tags, cell)];
  std::vector<int> tagged = indices_where(bodies, [&](const Body& body) { return body.tags.contains(name); });
  if (!filled.empty() && !std::includes(filled.begin(), filled.end(), tagged.begin(), tagged.end())) {
    throw Error(in_quotes(cell) + " names both a curve on " + list(tagged) + " and the surface " + list(filled) +
                ". Write the one that you mean, as " + list(filled) + ".");
  }
  if (!filled.empty()) return filled;
  if (bodies[tagged.front()].number != bodies[tagged.back()].number) {
    throw Error("the tag " + in_quotes(cell) + " lies on several bodies. Name one of them instead: " + list(tagged) +
                ".");
  }
  return tagged;
}

std::vector<int> named_bodies(const Outline& outline, const std::vector<std::string>& tags, const std::string& cell) {
  Labels labels(outline);
  labels.tags = tags;
  return labels.named(cell);
}

std::vector<Material> read_materials(const Outline& outline, const Setup& setup) {
  return read_materials(Labels(outline), setup);
}

std::vector<double> read_body_numbers(const Labels& labels, const std::string& name, const Table& table, double blank,
                                      const std::function<void(int, double)>& check) {
  std::vector<double> values(labels.bodies.size(), blank);
  std::vector<int> set_by(labels.bodies.size(), -1);
  for_each_row(name, table, [&](const Row& row) {
    const std::string meaning = find_property(name)->columns[1];
    const std::vector<int> bodies = labels.named(row.cells[0]);
    const double value = row.positive(1, "the " + meaning);
    for (const int b : bodies) {
      if (set_by[b] >= 0 && values[b] != value) {
        throw Error(in_quotes(row.cells[0]) + " names " + labels.list({b}) + ", to which row " +
                    std::to_string(set_by[b] + 1) + " gives another " + meaning + ". Remove one of the two rows.");
      }
      check(b, value);
      values[b] = value;
      set_by[b] = row.index;
    }
  });
  return values;
}

std::vector<Material> read_materials(const Labels& labels, const Setup& setup) {
  std::vector<Material> materials(labels.bodies.size(),
                                  Material::from_young(setup.youngs_modulus, setup.poissons_ratio, setup.plane_model));
  std::vector<int> set_by(labels.bodies.size(), -1);
  for_each_row("Materials", setup.materials, [&](const Row& row) {
    const std::vector<int> bodies = labels.named(row.cells[0]);
    const Material material = read_material(row, setup);
    for (const int b : bodies) {
      if (set_by[b] >= 0 && materials[b] != material) {
        throw Error(in_quotes(row.cells[0]) + " names " + labels.list({b}) + ", to which row " +
                    std::to_string(set_by[b] + 1) + " gives another material. Remove one of the two rows.");
      }
      materials[b] = material;
      set_by[b] = row.index;
    }
  });
  return materials;
}

}  // namespace sgbem
