// An extract often cuts a way at its border; the way is split where a node is missing. A barrier
// can be reached from each side and not passed, so each of its neighbours but the first is joined
// to a copy.
#include "core/src/read/formats/street_map.hpp"

#include <algorithm>

namespace keyportal::read {

void StreetMap::add_ways(const OsmRecords& records) {
  restrictions_.insert(restrictions_.end(), records.restrictions.begin(),
                       records.restrictions.end());
  for (const Way& way : records.ways) {
    way_states_.push_back({way.id, way.version, std::nullopt});
    if (way.passage == neither_way) continue;
    way_states_.back().taken = ways_.size();
    ways_.push_back(way);
    ways_.back().begin = stops_.size();
    for (const OsmStop& stop : std::span(records.stops).subspan(way.begin, way.end - way.begin)) {
      stops_.push_back(ids_.insert(stop.node));
      nodes_.resize(ids_.ids().size());
      draft_.check_vertex_count(nodes_.size());
      if (stop.position) locate(nodes_[stops_.back()], stop.position);
    }
    ways_.back().end = stops_.size();
  }
}

/// Two extracts may hold different parts of one version of a way, and both of these stay.
bool StreetMap::replaces(const WayState& last, const WayState& earlier) {
  if (last.version > earlier.version) return true;
  if (!last.taken) {
    ++disputed_ways_;
    return true;
  }
  const Way& own = ways_[*last.taken];
  const Way& other = ways_[earlier.taken.value()];
  const bool agree = own.passage == other.passage && own.pace.speed == other.pace.speed &&
                     own.pace.duration == other.pace.duration;
  disputed_ways_ += agree ? 0 : 1;
  return std::equal(stops_.begin() + own.begin, stops_.begin() + own.end,
                    stops_.begin() + other.begin, stops_.begin() + other.end);
}

void StreetMap::drop_outdated_ways() {
  std::vector<WayState> states = std::exchange(way_states_, {});
  const auto age = [](const WayState& state) { return std::pair(state.id, state.version); };
  if (!std::ranges::is_sorted(states, {}, age)) std::ranges::stable_sort(states, {}, age);
  for (std::size_t i = states.size(), last = i - 1; i-- > 0;) {
    if (states[i].id != states[last].id || states[i].id == 0) last = i;
    const std::optional<std::uint32_t> taken = states[i].taken;
    if (i == last) continue;
    if (taken && replaces(states[last], states[i])) ways_[*taken].passage = {};
    if (!taken && states[last].taken && states[i].version == states[last].version) ++disputed_ways_;
  }
  std::erase_if(ways_, [](const Way& way) { return way.passage == neither_way; });
}

/// Overpass gives a node again without its tags, or its tags without its position.
void StreetMap::add_nodes(const OsmRecords& records) {
  for (const auto& [id, line] : records.misplaced) {
    if (uses(id))
      draft_.input.fail_at(line, fmt::format("node {} has no position on the globe", id));
  }
  for (const OsmRecords::Node& node : records.nodes) {
    Node& known = nodes_[ids_.insert(node.id)];
    if (node.version < known.version) continue;
    const Point position{node.position[0] / OsmRecords::units_a_degree,
                         node.position[1] / OsmRecords::units_a_degree, 0};
    if (node.located || node.deleted)
      locate(known, node.deleted ? std::nullopt : std::optional(position));
    if (node.has_tags || node.version > known.version) {
      known.barrier = node.barrier;
      known.delay = node.delay;
    }
    known.version = node.version;
  }
}

void StreetMap::locate(Node& node, const std::optional<Point>& position) {
  located_ -= std::exchange(node.located, position.has_value()) ? 1 : 0;
  if (!position) return;
  ++located_;
  node.longitude = (*position)[0];
  node.latitude = (*position)[1];
}

std::uint32_t StreetMap::end_at(std::uint32_t place, std::uint32_t neighbour) {
  const bool used = std::exchange(nodes_[place].used, true);
  if (!nodes_[place].barrier) return place;
  const auto [side, is_new] = sides_.try_emplace({place, neighbour}, used ? nodes_.size() : place);
  if (is_new && used) nodes_.push_back(Node(nodes_[place]));
  draft_.check_vertex_count(nodes_.size());
  return side->second;
}

std::vector<StreetMap::Segment> StreetMap::segments() {
  std::vector<Segment> all;
  for (std::size_t way = 0; way < ways_.size(); ++way) {
    for (std::size_t stop = ways_[way].begin + 1; stop < ways_[way].end; ++stop) {
      const std::uint32_t from = stops_[stop - 1];
      const std::uint32_t to = stops_[stop];
      if (nodes_[from].located && nodes_[to].located)
        all.push_back({{end_at(from, to), end_at(to, from)}, way});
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

void StreetMap::add_signs(std::span<const Segment> segments,
                          std::span<const std::uint32_t> vertex_of) {
  // The turns of a node grow with the square of its streets.
  constexpr std::uint8_t most_streets = 250;
  std::vector<std::uint8_t> streets(nodes_.size());
  std::vector<bool> on_local(nodes_.size());
  for (const auto& [ends, way] : segments) {
    for (const std::uint32_t end : ends) {
      if (++streets[end] <= most_streets) continue;
      draft_.input.fail_at(0, fmt::format("node {} joins over {} streets, too many for turns",
                                          draft_.parts.ids.name({vertex_of[end]}), most_streets));
    }
    if (ways_[way].local != neither_way) on_local[ends[0]] = on_local[ends[1]] = true;
  }
  for (const auto& [ends, way] : segments) {
    for (const std::size_t from : {0, 1}) {
      if (ends[0] == ends[1] || !ways_[way].passage[from]) continue;
      const Edge arc{vertex_of[ends[from]], vertex_of[ends[1 - from]]};
      if (const double delay = nodes_[ends[1 - from]].delay[from]; delay > 0)
        signs_.delayed.push_back({arc.u, arc.v, delay});
      if (on_local[ends[0]] && on_local[ends[1]])
        (ways_[way].local[from] ? signs_.local : signs_.beside_local).push_back(arc);
    }
  }
  if (draft_.options.cost == Cost::time) signs_.delays = &delays_of(draft_.options.highways);
  signs_.restrictions = paths_of_restrictions();
}

RestrictedPaths StreetMap::paths_of_restrictions() const {
  std::vector<std::pair<std::int64_t, const Way*>> by_id;
  for (const Way& way : ways_) {
    if (way.end > way.begin) by_id.emplace_back(way.id, &way);
  }
  std::ranges::sort(by_id);
  return restricted_paths(restrictions_, [&](std::int64_t id) -> std::optional<MemberWay> {
    const auto found = std::ranges::partition_point(by_id, [&](auto& of) { return of.first < id; });
    if (found == by_id.end() || found->first != id) return std::nullopt;
    MemberWay way{{}, found->second->passage};
    for (std::size_t stop = found->second->begin; stop < found->second->end; ++stop)
      way.nodes.push_back(ids_.ids()[stops_[stop]]);
    return way;
  });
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
  note_count(disputed_ways_,
             "Warning: ways that stand twice with different tags and no newer version, of which "
             "the later holds");
  if (!draft_.options.turns && !restrictions_.empty())
    draft_.note("Turn restrictions, which are not obeyed: {}. --turns obeys them.",
                restrictions_.size());
  const RestrictedPaths& paths = signs_.restrictions;
  note_count(paths.obeyed, "Turn restrictions that are obeyed");
  note_count(paths.lifted_at_times,
             "Of these, ones that depend on the time, and are obeyed at all hours");
  note_count(paths.holding_at_times,
             "Turn restrictions that depend on the time, and are not obeyed");
  note_count(paths.broken, "Turn restrictions that are broken, and are not obeyed");
  note_count(paths.on_other_ways,
             "Turn restrictions that name a missing or closed way, and are not obeyed");
}

void StreetMap::finish() {
  const std::vector<Segment> all = segments();
  const std::vector<std::uint32_t> vertex_of = number_vertices();
  add_edges(all, vertex_of);
  keep_binding(restrictions_);
  if (draft_.options.turns) add_signs(all, vertex_of);
  add_notes();
  draft_.find_turns = [signs = std::move(signs_)](const Graph& graph, Loops& loops) {
    return turns_in(graph, signs, loops);
  };
}

}  // namespace keyportal::read
