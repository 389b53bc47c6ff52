// An extract often cuts a way at its border; the way is split where a node is missing. A barrier
// can be reached from each side and not passed, so each of its segments but the first ends in a
// copy.
#include "core/src/read/formats/street_map.hpp"

#include <algorithm>

namespace keyportal::read {

bool StreetMap::add_way(const TagLookup& tag) {
  const ReadOptions& options = draft_.options;
  const Passage passage = passage_along(tag, options.highways);
  if (!passage[0] && !passage[1]) return false;
  ways_.push_back({stops_.size(), stops_.size(), passage,
                   options.cost == Cost::time ? pace_along(tag, options.highways) : Pace(),
                   kind_of_way(tag)});
  return true;
}

void StreetMap::add_stop(std::int64_t node, const std::optional<Point>& position) {
  stops_.push_back(ids_.insert(node));
  ways_.back().end = stops_.size();
  nodes_.resize(ids_.ids().size());
  draft_.check_vertex_count(nodes_.size());
  if (position) locate(stops_.back(), *position);
}

void StreetMap::add_relation(const TagLookup& tag) {
  if (tag("type").starts_with("restriction") && draft_.options.highways != Highways::walk)
    ++restrictions_;
}

void StreetMap::add_node(std::int64_t id, const Point& position, const TagLookup& tag) {
  const std::uint32_t place = ids_.insert(id);
  locate(place, position);
  nodes_[place].barrier = is_barrier(tag, draft_.options.highways);
}

void StreetMap::locate(std::uint32_t place, const Point& position) {
  Node& node = nodes_[place];
  located_ += std::exchange(node.located, true) ? 0 : 1;
  node.longitude = position[0];
  node.latitude = position[1];
}

std::uint32_t StreetMap::end_at(std::uint32_t place) {
  if (!std::exchange(nodes_[place].used, true) || !nodes_[place].barrier) return place;
  nodes_.push_back(Node(nodes_[place]));
  draft_.check_vertex_count(nodes_.size());
  return nodes_.size() - 1;
}

std::vector<StreetMap::Segment> StreetMap::segments() {
  std::vector<Segment> all;
  for (std::size_t way = 0; way < ways_.size(); ++way) {
    for (std::size_t stop = ways_[way].begin + 1; stop < ways_[way].end; ++stop) {
      const std::uint32_t from = stops_[stop - 1];
      const std::uint32_t to = stops_[stop];
      if (nodes_[from].located && nodes_[to].located)
        all.push_back({{end_at(from), end_at(to)}, way});
    }
  }
  return all;
}

/// Returns the vertex of each node that ends a segment. Vertices are in the order of their ids, and
/// those of copies count down from -1, or from below the file's own.
std::vector<std::uint32_t> StreetMap::number_vertices() {
  std::vector<std::pair<std::int64_t, std::uint32_t>> order;
  std::int64_t lowest = 0;
  for (std::uint32_t place = 0; place < nodes_.size(); ++place) {
    if (!nodes_[place].used) continue;
    const bool copy = place >= ids_.ids().size();
    if (copy && lowest == INT64_MIN)
      draft_.input.fail_at(0, "no id is left for the far side of a barrier");
    order.emplace_back(copy ? lowest - 1 : ids_.ids()[place], place);
    lowest = std::min(lowest, order.back().first);
  }
  std::sort(order.begin(), order.end());
  std::vector<std::int64_t> ids;
  std::vector<std::uint32_t> vertex_of(nodes_.size());
  Coordinates& points = draft_.parts.coordinates = {.dimensions = 2, .geographic = true};
  for (const auto& [id, place] : order) {
    vertex_of[place] = ids.size();
    ids.push_back(id);
    points.values.insert(points.values.end(), {nodes_[place].longitude, nodes_[place].latitude});
  }
  draft_.parts.ids = VertexIds::integers(std::move(ids));
  return vertex_of;
}

void StreetMap::add_edges(std::span<const Segment> segments,
                          std::span<const std::uint32_t> vertex_of) {
  const Coordinates& points = draft_.parts.coordinates;
  const auto metres_of = [&](const Segment& segment) {
    const auto [low, high] = std::minmax(vertex_of[segment.ends[0]], vertex_of[segment.ends[1]]);
    return great_circle_length(point_of(points, low), point_of(points, high));
  };
  std::vector<double> crossing(ways_.size());
  for (const Segment& segment : segments) {
    if (ways_[segment.way].pace.duration) crossing[segment.way] += metres_of(segment);
  }
  draft_.parts.directed = true;
  for (const Segment& segment : segments) {
    const Way& way = ways_[segment.way];
    const std::array ends{vertex_of[segment.ends[0]], vertex_of[segment.ends[1]]};
    const double metres = metres_of(segment);
    for (const std::size_t from : {0, 1}) {
      if (ends[0] == ends[1] ? from == 1 : !way.passage[from]) continue;
      const bool by_timetable = way.pace.duration && crossing[segment.way] > 0;
      draft_.add_edge(ends[from], ends[1 - from],
                      by_timetable ? metres / crossing[segment.way] * *way.pace.duration
                                   : metres / way.pace.speed[from]);
      draft_.mark_last(1, way.kind);
    }
  }
}

void StreetMap::add_notes() const {
  const auto note_count = [&](std::uint64_t count, std::string_view what) {
    if (count > 0) draft_.note("{}: {}.", what, count);
  };
  const auto own = std::span(nodes_).first(ids_.ids().size());
  const bool timed = draft_.options.cost == Cost::time;
  draft_.note("Took {} ways; lengths are {}.", ways_.size(),
              timed ? "seconds" : "metres on the sphere");
  if (draft_.options.highways == Highways::all && (timed || draft_.options.directed))
    draft_.note("Footpaths and motorways are all open; --highways names who travels.");
  note_count(own.size() - located_,
             "Nodes that ways name but the file lacks, where the ways were split");
  note_count(
      std::count_if(own.begin(), own.end(), [](auto& node) { return node.barrier && node.used; }),
      "Barriers that cannot be passed, whose far sides have negative ids");
  note_count(
      std::count_if(ways_.begin(), ways_.end(), [](auto& way) { return way.pace.unread_limit; }),
      "Ways whose maxspeed was not understood, which take the speed of their class");
  note_count(restrictions_, "Turn restrictions, which are not obeyed");
}

void StreetMap::finish() {
  const std::vector<Segment> all = segments();
  add_edges(all, number_vertices());
  add_notes();
}

}  // namespace keyportal::read
