#include "solver/geometry/outline/weld.h"

#include <map>

#include "solver/base/error.h"
#include "solver/base/text.h"
#include "solver/geometry/outline/lines.h"
#include "solver/geometry/outline/polygon.h"

namespace sgbem {
namespace {

struct Link {
  Vec2 start;
  Loop::Edge edge;
  int body;
  int next;
  int twin = -1;  ///< the other side of an edge that goes
};

std::vector<Link> closed_links(const Outline& outline) {
  std::vector<Link> links;
  for (int b = 0; b < count(outline.bodies); ++b) {
    if (!outline.bodies[b].closed()) continue;
    for (const Loop& loop : outline.bodies[b].loops) {
      const int first = count(links);
      for (int i = 0; i < count(loop.edges); ++i) {
        links.push_back({loop.points[i], loop.edges[i], b, first + (i + 1) % count(loop.edges)});
      }
    }
  }
  return links;
}

/// Returns whether there are any.
bool find_twins(std::vector<Link>& links, const Cut& is_cut, double tolerance) {
  std::vector<int> shared;
  std::vector<Vec2> middles;
  for (int i = 0; i < count(links); ++i) {
    if (!links[i].edge.shared || is_cut(links[i].edge, links[i].edge)) continue;
    shared.push_back(i);
    middles.push_back(lerp(links[i].start, links[links[i].next].start, 0.5));
  }
  for (const std::vector<int>& cluster : coincident_points(middles, tolerance)) {
    links[shared[cluster[0]]].twin = shared[cluster[1]];
    links[shared[cluster[1]]].twin = shared[cluster[0]];
  }
  bool any = false;
  for (const int i : shared) {
    if (links[i].twin < 0) {
      throw Error("The edge at " + to_text(links[i].start) +
                  " is marked as shared by two surfaces, but the other side has no edge like it. Give both sides the "
                  "tag that is paired in Contacts, or remove the \"Shared\" cell array.");
    }
    if (is_cut(links[i].edge, links[links[i].twin].edge)) links[i].twin = -1;
    any |= links[i].twin >= 0;
  }
  return any;
}

Loop walk(const std::vector<Link>& links, int start, std::vector<bool>& used) {
  Loop loop;
  std::vector<int> seams;
  for (int i = start; !used[i];) {
    used[i] = true;
    loop.points.push_back(links[i].start);
    loop.edges.push_back(links[i].edge);
    i = links[i].next;
    if (links[i].twin >= 0) seams.push_back(count(loop.edges) - 1);
    while (links[i].twin >= 0) i = links[links[i].twin].next;
  }
  // A corner of one surface need be none of the two together.
  for (const int edge : seams) loop.edges[edge].marks[1] = loop.edges[(edge + 1) % count(loop.edges)].marks[0] = 0;
  return loop;
}

}  // namespace

std::vector<int> weld(Outline& outline, const Cut& is_cut, const WeldCheck& check) {
  std::vector<int> sources(outline.bodies.size());
  std::iota(sources.begin(), sources.end(), 0);
  std::vector<Link> links = closed_links(outline);
  if (!find_twins(links, is_cut, outline.tolerance)) return sources;

  Groups joined(count(outline.bodies));
  for (Link& link : links) {
    if (link.twin < 0) continue;
    Link& twin = links[link.twin];
    if (check(link.body, twin.body, {&link.edge, &twin.edge})) {
      joined.join(link.body, twin.body);
    } else {
      link.twin = twin.twin = -1;
    }
  }
  std::map<int, BodyOutline> welded;
  for (const int b : sources) {
    if (!outline.bodies[b].closed()) welded[b] = outline.bodies[b];
  }
  std::vector<bool> used(links.size());
  for (int i = 0; i < count(links); ++i) {
    if (!used[i] && links[i].twin < 0) welded[joined.find(links[i].body)].loops.push_back(walk(links, i, used));
  }
  sources.clear();
  std::vector<BodyOutline> bodies;
  for (auto& [source, body] : welded) {
    body.number = outline.bodies[source].number;
    std::stable_sort(body.loops.begin(), body.loops.end(),
                     [](const Loop& a, const Loop& b) { return signed_area(a.points) > signed_area(b.points); });
    sources.push_back(source);
    bodies.push_back(std::move(body));
  }
  outline.bodies = std::move(bodies);
  return sources;
}

}  // namespace sgbem
