// The one text layer: the lines of a file, the numbers on them, and errors that say where.
#pragma once

#include <fmt/core.h>

#include <bit>
#include <functional>
#include <keyportal/read.hpp>
#include <optional>

#include "core/src/parallel/loops.hpp"
#include "core/src/read/text/byte_stream.hpp"
#include "core/src/read/text/numbers.hpp"
#include "core/src/read/text/words.hpp"

namespace keyportal::read {

class Input {
 public:
  Input(ByteStream bytes, const ReadLimits& limits) : bytes_(std::move(bytes)), limits_(limits) {}
  /// Opens, unpacks and decodes.
  Input(const std::filesystem::path& path, const ReadOptions& options);

  [[nodiscard]] const std::string& name() const { return bytes_.name(); }
  [[nodiscard]] const ReadLimits& limits() const { return limits_; }
  /// The line last read, from 1, or 0 in binary data.
  [[nodiscard]] std::uint64_t line() const { return line_; }
  /// For readers that keep their own count.
  void set_line(std::uint64_t line) { line_ = line; }

  /// Without its LF, CRLF or CR. The view lasts until the next read.
  std::optional<std::string_view> next_line() {
    return remembering_ || replaying() ? next_remembered_line() : read_line();
  }
  /// The next line that is not blank once all from `comment_mark` on is cut off, trimmed.
  std::optional<std::string_view> next_filled_line(char comment_mark);
  /// All that is left. `separator` must come as often as a line must end.
  std::string rest(std::optional<char> separator);
  std::string_view peek(std::size_t count) { return bytes_.peek(count); }

  /// The lines read after `remember` come again, without the blank ones, after each `replay`.
  void remember() { remembering_ = true; }
  void replay() { replayed_ = 0; }
  void stop_remembering() { remembering_ = false; }
  [[nodiscard]] bool replaying() const { return replayed_ < remembered_.size(); }

  /// Whether another line can be had without waiting for a pipe.
  [[nodiscard]] bool has_line_ready() const;
  void before_waiting(std::function<void()> action) { before_waiting_ = std::move(action); }

  /// Reads on in parallel, in pieces of whole lines; only the first call that can do so does. The
  /// caller then reads what is left as usual.
  ///
  /// parse(piece) returns a part, or throws InputError. accept(part, shift) is then asked of each
  /// in turn, and its lines lie `shift` further down than the piece has counted them. join(parts)
  /// gets those of a round. All from the first piece that throws or is not accepted is left, so any
  /// error comes from the caller's own reading, and names the first bad line.
  template <class Parse, class Accept, class Join>
  void read_in_pieces(Loops& loops, const Parse& parse, const Accept& accept, const Join& join) {
    if (!can_cut_pieces()) return;
    cut_in_pieces_ = true;
    using Part = decltype(parse(*this));
    for (bool more = true; more;) {
      std::vector<std::optional<Part>> parsed(pieces_a_round);
      std::vector<Part> accepted;
      more = read_round(
          loops, [&](std::size_t i, Input& piece) { parsed[i].emplace(parse(piece)); },
          [&](std::size_t i, std::uint64_t shift) {
            if (!parsed[i] || !accept(*parsed[i], shift)) return false;
            accepted.push_back(std::move(*parsed[i]));
            return true;
          });
      if (!accepted.empty()) join(accepted);
    }
  }

  [[nodiscard]] bool can_cut_pieces() const {
    return !cut_in_pieces_ && !remembering_ && !replaying();
  }

  /// The next bytes of binary data.
  std::string_view take(std::size_t count, std::string_view what);
  template <class Number>
  Number take_number(std::endian order, std::string_view what) {
    char bytes[sizeof(Number)]{};
    take(sizeof bytes, what).copy(bytes, sizeof bytes);
    if (order != std::endian::native) std::reverse(bytes, bytes + sizeof bytes);
    return std::bit_cast<Number>(bytes);
  }

  /// These refuse a `word` that is empty or not such a number. `what` is its name in the message.
  [[nodiscard]] std::int64_t integer(std::string_view word, std::string_view what) const;
  [[nodiscard]] std::uint64_t count(std::string_view word, std::string_view what,
                                    std::uint64_t limit) const;
  double real(std::string_view word, std::string_view what);
  double finite(std::string_view word, std::string_view what);
  /// Not negative and not NaN.
  double length(std::string_view word);
  /// The same for the next of `words`.
  [[nodiscard]] std::int64_t integer(Words& words, std::string_view what) const {
    const std::optional<std::int64_t> value = words.next_digits();
    return value ? *value : integer(words.next(), what);
  }
  double length(Words& words) {
    const std::optional<std::int64_t> value = words.next_digits();
    return value ? static_cast<double>(*value) : length(words.next());
  }
  /// Refuses bytes of an unknown code page, which could not be given back as they were meant.
  void check_id(std::string_view id) const;

  DecimalMarks& decimal_marks() { return marks_; }
  /// To be called after the last number.
  void check_decimal_marks() const;

  template <class... Arguments>
  [[noreturn]] void fail(fmt::format_string<Arguments...> cause, Arguments&&... arguments) const {
    fail_at(line_, fmt::format(cause, std::forward<Arguments>(arguments)...));
  }
  [[noreturn, gnu::noinline]] void fail_at(std::uint64_t line, const std::string& cause) const;
  [[nodiscard]] UnknownVertexError unknown_vertex(std::uint64_t line, std::string_view id,
                                                  const VertexIds& ids) const;
  [[noreturn]] void fail_cut_short(std::uint64_t found, std::uint64_t declared,
                                   std::string_view things) const;

 private:
  struct NumberedLine {
    std::uint64_t number;
    std::string text;
  };

  static constexpr std::size_t pieces_a_round = 256;

  /// Returns whether another round may follow.
  bool read_round(Loops& loops, const std::function<void(std::size_t, Input& piece)>& parse,
                  const std::function<bool(std::size_t, std::uint64_t shift)>& accept);
  [[gnu::noinline]] bool fill();
  void finish_line_end();
  std::optional<std::string_view> read_line();
  std::optional<std::string_view> next_remembered_line();

  ByteStream bytes_;
  ReadLimits limits_;
  std::uint64_t line_ = 0;
  std::uint64_t lines_read_ = 0;
  bool after_carriage_return_ = false;
  bool cut_in_pieces_ = false;
  bool remembering_ = false;
  std::vector<NumberedLine> remembered_;
  std::size_t replayed_ = 0;
  std::function<void()> before_waiting_;
  DecimalMarks marks_;
};

}  // namespace keyportal::read
