// A graph while its file is being read: what every format's reader fills in.
#pragma once

#include <keyportal/graph.hpp>
#include <keyportal/read.hpp>

#include "core/src/graph/geometry.hpp"
#include "core/src/graph/turn_rules.hpp"
#include "core/src/read/id_collector.hpp"
#include "core/src/read/text/input.hpp"

namespace keyportal::read {

class Draft {
  /// Null in a piece.
  std::unique_ptr<Input> own_input_;

 public:
  /// With `keep_lines`, the draft can tell afterwards where an edge stood.
  Draft(Input text, std::filesystem::path file, const ReadOptions& chosen, bool keep_lines,
        Loops& runner);

  Input& input;
  const std::filesystem::path path;
  const ReadOptions& options;
  Loops& loops;
  /// All but the edges.
  GraphParts parts;
  Buffer<Edge> edges;
  /// For a format that names its vertices in its edges.
  IdCollector named;
  /// The file gives no lengths, so all are 1.
  bool lengths_assumed = false;
  /// The graph that the file has new lengths for, or null. It is read as that graph was.
  const Graph* changed = nullptr;
  /// The format that the file was read in.
  Format format = Format::automatic;
  /// Of the finished graph, in a format that has any.
  std::function<TurnRules(const Graph&, Loops&)> find_turns;

  [[nodiscard]] std::uint64_t max_vertices() const;
  /// These read a header's claim, and refuse one above the limits.
  [[nodiscard]] std::uint32_t vertex_count(std::string_view word) const;
  [[nodiscard]] std::uint64_t edge_count(std::string_view word) const;
  /// Refuses a graph that has grown to more vertices than the limit.
  void check_vertex_count(std::uint64_t count) const;
  /// The index of `id` among `count` ids from `first`. Refuses any other.
  [[nodiscard]] std::uint32_t index_in_range(std::int64_t id, std::int64_t first,
                                             std::uint64_t count) const;

  /// Whether the next edge must have a length. A file gives all or none, as its first edge shows.
  bool takes_length(bool given);
  /// Makes room for the edges that a header claims, as far as the size of the file bears them out.
  void expect_edges(std::uint64_t claimed);
  [[nodiscard]] bool has_edges() const { return !own_input_ || !edges.empty(); }
  void add_edge(std::uint32_t u, std::uint32_t v, double length) {
    if (edges.size() >= options.limits.max_edges) fail_too_many_edges();
    edges.emplace_back() = {u, v, length};
    if (keep_lines_) lines_.push_back(input.line());
  }

  /// Once there is an edge, reads on as Input::read_in_pieces does. parse(piece) reads a piece to
  /// its end, and returns a function that takes over the reader's state from it, or else returns
  /// false.
  using TakeOver = std::function<bool()>;
  template <class Parse>
  void read_in_pieces(const Parse& parse) {
    if (!edges.empty() && input.can_cut_pieces()) read_pieces(parse);
  }
  /// line_of(u) gives the line of an edge from u.
  void take_raster_edges(Buffer<Edge> all,
                         const std::function<std::uint64_t(std::uint32_t)>& line_of);

  /// For edges whose ends were numbered by `named`. Returns the vertex of each such number.
  Buffer<std::uint32_t> take_ids();
  /// Sets the ids to `count` integers from `first`, for edges whose ends are those integers.
  void take_range(std::uint32_t count, std::uint32_t first);

  /// Replaces the edges by these arcs, in ascending order: 2 i is edge i, and 2 i + 1 its opposite.
  /// Each has the line, the curve and the kind of its edge, and the length length_of(arc).
  void take_arcs(const Buffer<std::size_t>& arcs,
                 const std::function<double(std::size_t)>& length_of);

  /// Without a report. Each edge keeps the line where it first stood.
  void merge_repeated_edges();

  /// Gives the last `count` edges the line of a WKT geometry. Any other text is counted for a note.
  void add_curve(std::string_view geometry, std::size_t count);
  std::uint64_t unread_geometries = 0;

  /// Gives the last `count` edges this kind.
  void mark_last(std::size_t count, EdgeKind kind) {
    if (kind == EdgeKind::ordinary) return;
    parts.kinds.resize(edges.size() - count);
    parts.kinds.resize(edges.size(), kind);
  }

  /// Of one of `edges`, or 0 unless the draft keeps lines.
  [[nodiscard]] std::uint64_t line_of(const Edge& edge) const {
    return keep_lines_ ? lines_[&edge - edges.data()] : 0;
  }
  /// The first line that joins these vertices, or 0.
  [[nodiscard]] std::uint64_t line_of(std::uint32_t u, std::uint32_t v) const;

  template <class... Arguments>
  void note(fmt::format_string<Arguments...> sentence, Arguments&&... arguments) {
    parts.notes.push_back(fmt::format(sentence, std::forward<Arguments>(arguments)...));
  }

 private:
  /// A piece of `whole`.
  Draft(Input& piece, const Draft& whole);

  void read_pieces(const std::function<TakeOver(Draft& piece)>& parse);
  [[noreturn, gnu::noinline]] void fail_too_many_edges() const;

  bool keep_lines_;
  /// For each edge.
  Buffer<std::uint64_t> lines_;
};

/// Reads the file in whatever format it has, without merging edges and without a coordinates file.
/// `fallback` is the format of input that shows none and has no telling name.
Draft read_draft(const std::filesystem::path& path, const ReadOptions& options, bool keep_lines,
                 Format fallback, Loops& loops, const Graph* changed = nullptr);

/// These are the public functions of the same names, in loops of the caller's.
Graph read_graph(const std::filesystem::path& path, const ReadOptions& options, Loops& loops);
std::vector<Edge> read_changes(const std::filesystem::path& path, const Graph& graph,
                               const ReadOptions& options, std::vector<std::string>* notes,
                               Loops& loops);

}  // namespace keyportal::read
