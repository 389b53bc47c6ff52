// Turns text into UTF-8 with iconv, where the file or the user says that it is something else.
#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <keyportal/errors.hpp>

#include "core/src/read/text/byte_stream.hpp"
#include "core/src/read/text/words.hpp"

namespace keyportal::read {
namespace {

using namespace std::string_view_literals;

struct ByteOrderMark {
  std::string_view bytes;
  const char* encoding;
};

constexpr std::array<ByteOrderMark, 5> byte_order_marks{{{"\xEF\xBB\xBF", "UTF-8"},
                                                         {"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                                         {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                                         {"\xFF\xFE", "UTF-16LE"},
                                                         {"\xFE\xFF", "UTF-16BE"}}};

class Decoder final : public ByteSource {
 public:
  Decoder(ByteStream encoded, std::string encoding)
      : encoded_(std::move(encoded)),
        encoding_(std::move(encoding)),
        converter_(iconv_open("UTF-8", encoding_.c_str())) {
    if (reinterpret_cast<std::intptr_t>(converter_) == -1) {
      throw InputError(
          encoded_.name(), 0,
          fmt::format("the encoding {} is unknown; `iconv -l` lists the names", shown(encoding_)));
    }
  }
  ~Decoder() override { iconv_close(converter_); }

  std::size_t read(std::span<char> into) override {
    while (true) {
      if (const std::size_t count = convert(into)) return count;
      if (encoded_.fill()) continue;
      if (encoded_.buffered().empty()) return 0;
      fail(fmt::format("the file is cut short inside a {} character", encoding_));
    }
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(encoded_.name(), line_, cause);
  }

  std::size_t convert(std::span<char> into) {
    const std::string_view from = encoded_.buffered();
    char* source = const_cast<char*>(from.data());
    char* target = into.data();
    std::size_t unread = from.size();
    std::size_t room = into.size();
    const bool stopped = iconv(converter_, &source, &unread, &target, &room) == SIZE_MAX;
    if (stopped && errno == EILSEQ && target == into.data()) {
      fail(fmt::format("the text is not valid {}", encoding_));
    }
    encoded_.consume(from.size() - unread);
    line_ += std::count(into.data(), target, '\n');
    return into.size() - room;
  }

  ByteStream encoded_;
  std::string encoding_;
  iconv_t converter_;
  std::uint64_t line_ = 1;
};

std::string take_byte_order_mark(ByteStream& bytes) {
  for (const ByteOrderMark& mark : byte_order_marks) {
    if (!bytes.starts_with(mark.bytes)) continue;
    bytes.consume(mark.bytes.size());
    return mark.encoding;
  }
  return "";
}

std::string encoding_by_zero_bytes(ByteStream& bytes) {
  if (!contains(bytes.peek(2), "\0"sv)) return "";
  std::string pattern(bytes.peek(4));
  for (char& c : pattern) c = c == 0 ? '0' : 'x';
  if (pattern == "x0x0") return "UTF-16LE";
  if (pattern == "0x0x") return "UTF-16BE";
  return "";
}

/// A declaration that can be read byte by byte is not in UTF-16, whatever it says.
std::string encoding_by_xml_declaration(ByteStream& bytes) {
  if (!bytes.starts_with("<?xml")) return "";
  std::string declaration = lower(bytes.peek(200));
  declaration.resize(std::min(declaration.size(), declaration.find("?>")));
  std::replace_if(
      declaration.begin(), declaration.end(),
      [](char c) {
        return contains("='\"/", {&c, 1});
      },
      ' ');
  Words words(declaration);
  while (!is_one_of(words.next(), {"encoding", ""})) {
  }
  return words.peek().starts_with("utf") ? "" : std::string(words.peek());
}

}  // namespace

ByteStream decode(ByteStream bytes, const std::string& encoding) {
  std::string found = take_byte_order_mark(bytes);
  if (found.empty()) found = encoding_by_zero_bytes(bytes);
  if (found.empty()) found = encoding;
  if (found.empty()) found = encoding_by_xml_declaration(bytes);
  if (is_one_of(lower(found), {"", "utf-8", "utf8"})) return bytes;
  std::string name = bytes.name();
  return {std::move(name), std::make_unique<Decoder>(std::move(bytes), found)};
}

}  // namespace keyportal::read
