#include "core/src/read/text/input.hpp"

#include <cstring>
#include <keyportal/errors.hpp>

#include "core/src/graph/geometry.hpp"
#include "core/src/graph/id_table.hpp"
#include "core/src/read/text/foreign.hpp"

namespace keyportal::read {
namespace {

bool stops_line(char c) {
  return static_cast<unsigned char>(c) <= '\r' && (c == '\n' || c == '\r' || c == 0);
}

/// Steps over eight bytes at a time while none of them is a control character up to CR.
std::size_t end_of_line(std::string_view text, std::size_t place) {
  constexpr std::uint64_t ones = 0x0101010101010101;
  while (place < text.size() && !stops_line(text[place])) {
    ++place;
    for (std::uint64_t eight = 0; place + sizeof eight <= text.size(); place += sizeof eight) {
      std::memcpy(&eight, text.data() + place, sizeof eight);
      const std::uint64_t controls = (eight - ('\r' + 1) * ones) & ~eight & 0x80 * ones;
      if (controls == 0) continue;
      if (std::endian::native == std::endian::little) place += std::countr_zero(controls) / 8;
      break;
    }
  }
  return place;
}

/// For an id that looks right on the screen.
std::string_view spelling_hint(std::string_view id) {
  if (contains(id, "\u00A0")) return "; ids match as written, and this one has a no-break space";
  // The first byte of U+0300 to U+033F.
  if (contains(id, "\xCC")) return "; ids match as written, and this one has a combining accent";
  const bool odd_number = is_number(id) && !canonical_integer(id);
  return odd_number ? "; ids match as written, so 007 and 7.0 are not 7" : "";
}

}  // namespace

Input::Input(const std::filesystem::path& path, const ReadOptions& options)
    : Input(decode(refuse_foreign_bytes(unpack(open_file(path, options), options.limits)),
                   options.encoding),
            options.limits) {}

bool Input::fill() {
  if (before_waiting_) before_waiting_();
  return bytes_.fill();
}

/// The LF of a CRLF is taken late, so that a line is complete without the byte after it.
void Input::finish_line_end() {
  if (!after_carriage_return_) return;
  after_carriage_return_ = false;
  if (bytes_.buffered().empty()) fill();
  if (bytes_.buffered().starts_with('\n')) bytes_.consume(1);
}

[[gnu::flatten]] std::optional<std::string_view> Input::read_line() {
  finish_line_end();
  std::size_t size = 0;
  do {
    const std::string_view text = bytes_.buffered();
    size = end_of_line(text, size);
    if (size > limits_.max_line_bytes) {
      fail_at(lines_read_ + 1,
              fmt::format("the line is longer than the limit of {} bytes", limits_.max_line_bytes));
    }
  } while (size == bytes_.buffered().size() && fill());

  const std::string_view text = bytes_.buffered();
  if (text.empty()) return std::nullopt;
  line_ = ++lines_read_;
  if (size < text.size()) {
    if (text[size] == 0) fail("the line holds a zero byte, so this is not text in a known format");
    after_carriage_return_ = text[size] == '\r';
  }
  bytes_.consume(std::min(size + 1, text.size()));
  return text.substr(0, size);
}

std::optional<std::string_view> Input::next_remembered_line() {
  if (replaying()) {
    line_ = remembered_[replayed_].number;
    return remembered_[replayed_++].text;
  }
  const std::optional<std::string_view> text = read_line();
  if (text && !trim(*text).empty()) {
    remembered_.push_back({line_, std::string(*text)});
    ++replayed_;
  }
  return text;
}

std::optional<std::string_view> Input::next_filled_line(char comment_mark) {
  while (const std::optional<std::string_view> text = next_line()) {
    const std::string_view content = trim(text->substr(0, text->find(comment_mark)));
    if (!content.empty()) return content;
  }
  return std::nullopt;
}

std::string Input::rest(std::optional<char> separator) {
  std::string all;
  std::size_t unbroken = 0;
  do {
    const std::string_view text = bytes_.buffered();
    const std::size_t last = separator ? text.rfind(*separator) : std::string_view::npos;
    unbroken = last == std::string_view::npos ? unbroken + text.size() : text.size() - last;
    all += text;
    bytes_.consume(text.size());
    if (separator && unbroken > limits_.max_line_bytes) {
      fail_at(std::count(all.begin(), all.end(), '\n') + 1,
              fmt::format("a tag or text is longer than the limit of {} bytes",
                          limits_.max_line_bytes));
    }
  } while (fill());
  return all;
}

bool Input::has_line_ready() const {
  const std::string_view text = trim(bytes_.buffered());
  return !text.empty() && std::any_of(text.begin(), bytes_.buffered().end(), stops_line);
}

std::string_view Input::take(std::size_t count, std::string_view what) {
  finish_line_end();
  line_ = 0;
  const std::string_view bytes = bytes_.peek(count);
  if (bytes.size() < count) fail("the file is cut short in {}", what);
  bytes_.consume(count);
  return bytes;
}

/// Programs that hold everything in floating point write "7.0" or "7e+00".
std::int64_t Input::integer(std::string_view word, std::string_view what) const {
  if (const std::optional<std::int64_t> plain = parse_plain<std::int64_t>(word)) return *plain;
  if (word.empty()) fail("{} is missing", what);
  const std::optional<double> value = contains(word, ",") ? std::nullopt : parse_real(word);
  if (!value || *value != std::floor(*value))
    fail("{} {} is not a whole number", what, shown(word));
  if (std::abs(*value) >= 0x1p53) fail("{} {} is out of range", what, shown(word));
  return static_cast<std::int64_t>(*value);
}

std::uint64_t Input::count(std::string_view word, std::string_view what,
                           std::uint64_t limit) const {
  const std::int64_t value = integer(word, what);
  if (value < 0) fail("{} {} is negative", what, value);
  if (static_cast<std::uint64_t>(value) > limit)
    fail("{} {} is above the limit of {}", what, value, limit);
  return value;
}

double Input::real(std::string_view word, std::string_view what) {
  if (word.empty()) fail("{} is missing", what);
  const std::optional<double> value = parse_real(word);
  if (!value) fail("{} {} is not a number, or is out of range", what, shown(word));
  marks_.see(word, line_);
  return *value;
}

double Input::finite(std::string_view word, std::string_view what) {
  if (const auto whole = parse_plain<std::int32_t>(word); whole && *whole != 0) return *whole;
  const double value = real(word, what);
  if (!std::isfinite(value)) fail("{} {} is not a finite number", what, shown(word));
  return value;
}

double Input::length(std::string_view word) {
  if (const auto whole = parse_plain<std::uint32_t>(word)) return *whole;
  const double value = real(word, "the length");
  if (const char* fault = length_fault(value)) fail("the length {} {}", shown(word), fault);
  return value;
}

void Input::check_id(std::string_view id) const {
  if (is_utf8(id)) return;
  fail("the id {} is not UTF-8; name the file's code page, as in --encoding windows-1252",
       shown(id));
}

void Input::check_decimal_marks() const {
  if (const std::optional<DecimalMarks::Sighting> number = marks_.doubtful()) {
    fail_at(number->line, fmt::format("the mark in {} may be decimal or may group thousands; write "
                                      "numbers with a decimal point and without grouping",
                                      shown(number->text)));
  }
}

void Input::fail_at(std::uint64_t line, const std::string& cause) const {
  throw InputError(name(), line, cause);
}

UnknownVertexError Input::unknown_vertex(std::uint64_t line, std::string_view id,
                                         const VertexIds& ids) const {
  return {name(), line,
          fmt::format("unknown vertex {}{}{}", shown(id), hint_at_ids(ids), spelling_hint(id))};
}

void Input::fail_cut_short(std::uint64_t found, std::uint64_t declared,
                           std::string_view things) const {
  fail("the file is cut short: it declares {} {} but holds {}", declared, things, found);
}

}  // namespace keyportal::read
