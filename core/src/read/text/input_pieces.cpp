// Cuts the text ahead into pieces at line ends. Each piece finds its own two ends and reads its own
// bytes, so no thread goes over all of them.
#include "core/src/read/text/input.hpp"

namespace keyportal::read {
namespace {

/// Half a millisecond to two of parsing.
constexpr std::size_t piece_bytes = std::size_t{1} << 17;
/// Longer lines, and text whose lines end in CR alone, are left to one thread.
constexpr std::size_t longest_line_in_a_piece = std::size_t{1} << 20;

class WindowSource final : public ByteSource {
 public:
  WindowSource(const ByteStream& whole, std::size_t begin, std::size_t end)
      : whole_(whole), next_(begin), end_(end) {}

  std::size_t read(std::span<char> into) override {
    if (next_ == end_) return 0;
    const std::size_t count =
        whole_.copy_from_window(next_, into.first(std::min(into.size(), end_ - next_)));
    if (count == 0) throw InputError(whole_.name(), 0, "the file was cut short while it was read");
    next_ += count;
    return count;
  }

 private:
  const ByteStream& whole_;
  std::size_t next_;
  std::size_t end_;
};

/// Where the first line starts that starts at `place` or later, if the window shows that.
std::optional<std::size_t> start_of_line(const ByteStream& bytes, std::size_t window,
                                         std::size_t place) {
  if (place == 0) return 0;
  const std::size_t end = std::min(window, place + longest_line_in_a_piece);
  std::array<char, 1024> text;
  for (--place; place < end; place += text.size()) {
    const std::size_t count =
        bytes.copy_from_window(place, std::span(text).first(std::min(text.size(), end - place)));
    const std::size_t found = std::string_view(text.data(), count).find('\n');
    if (found != std::string_view::npos) return place + found + 1;
  }
  return std::nullopt;
}

struct ReadPiece {
  std::size_t end;
  std::uint64_t lines;
  DecimalMarks marks;
};

}  // namespace

bool Input::read_round(Loops& loops, const std::function<void(std::size_t, Input& piece)>& parse,
                       const std::function<bool(std::size_t, std::uint64_t shift)>& accept) {
  finish_line_end();
  const std::size_t wanted = pieces_a_round * piece_bytes + longest_line_in_a_piece;
  const std::size_t window = bytes_.open_window(wanted);
  std::vector<std::optional<ReadPiece>> pieces(std::min(window / piece_bytes, pieces_a_round));
  const std::uint64_t lines_before = lines_read_;
  for_ranges(loops, pieces.size(), 1, [&](std::size_t i, std::size_t next) {
    try {
      const auto begin = start_of_line(bytes_, window, i * piece_bytes);
      const auto end = start_of_line(bytes_, window, next * piece_bytes);
      if (!begin || !end) return;
      Input piece({name(), std::make_unique<WindowSource>(bytes_, *begin, *end)}, limits_);
      piece.line_ = piece.lines_read_ = lines_before;
      piece.cut_in_pieces_ = true;
      parse(i, piece);
      pieces[i] = {*end, piece.lines_read_ - lines_before, piece.marks_};
    } catch (const InputError&) {
      // The caller will come to it, and knows the number of its line.
    }
  });
  std::size_t taken = 0;
  std::size_t end = 0;
  for (const std::optional<ReadPiece>& piece : pieces) {
    if (!piece || !accept(taken, lines_read_ - lines_before)) break;
    marks_.add(piece->marks, lines_read_ - lines_before);
    line_ = lines_read_ += piece->lines;
    end = piece->end;
    ++taken;
  }
  bytes_.close_window(end);
  return taken == pieces_a_round;
}

}  // namespace keyportal::read
