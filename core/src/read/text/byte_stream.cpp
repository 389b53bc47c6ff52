#include "core/src/read/text/byte_stream.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <keyportal/errors.hpp>
#include <system_error>

namespace keyportal::read {
namespace {

constexpr std::size_t first_buffer_bytes = std::size_t{1} << 17;

class FileSource final : public ByteSource {
 public:
  FileSource(const std::filesystem::path& path, std::string name, const ReadOptions& options)
      : name_(std::move(name)),
        progress_(options.progress),
        descriptor_(path == "-" ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                : ::open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
    if (descriptor_ < 0) fail("cannot open it", errno);
    struct stat status {};
    if (::fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode)) size_ = status.st_size;
  }
  ~FileSource() override { ::close(descriptor_); }

  std::size_t read(std::span<char> into) override {
    while (true) {
      const ssize_t count = ::read(descriptor_, into.data(), into.size());
      if (count >= 0) return report(count);
      if (errno != EINTR) fail("cannot read it", errno);
    }
  }

 private:
  [[nodiscard]] std::size_t report(std::size_t count) {
    taken_ += count;
    if (progress_) progress_(name_, size_ == 0 ? 0 : std::min(1.0, 1.0 * taken_ / size_));
    return count;
  }

  [[noreturn]] void fail(const char* action, int code) const {
    throw InputError(name_, 0, action + (": " + std::generic_category().message(code)));
  }

  std::string name_;
  decltype(ReadOptions::progress) progress_;
  int descriptor_;
  std::uint64_t size_ = 0;
  std::uint64_t taken_ = 0;
};

}  // namespace

ByteStream::ByteStream(std::string name, std::unique_ptr<ByteSource> source)
    : name_(std::move(name)), source_(std::move(source)), buffer_(first_buffer_bytes) {}

bool ByteStream::fill() {
  if (ended_) return false;
  if (begin_ > 0) {
    std::memmove(buffer_.data(), buffer_.data() + begin_, end_ - begin_);
    end_ -= begin_;
    begin_ = 0;
  }
  if (buffer_.size() - end_ < first_buffer_bytes / 2) buffer_.resize(2 * buffer_.size());
  const std::size_t count = source_->read(std::span(buffer_).subspan(end_));
  end_ += count;
  ended_ = count == 0;
  return !ended_;
}

std::string_view ByteStream::peek(std::size_t count) {
  while (end_ - begin_ < count && fill()) {
  }
  return buffered().substr(0, count);
}

bool ByteStream::starts_with(std::string_view prefix) {
  for (std::size_t size = 1; size <= prefix.size(); ++size) {
    if (peek(size) != prefix.substr(0, size)) return false;
  }
  return true;
}

ByteStream open_file(const std::filesystem::path& path, const ReadOptions& options) {
  if (path.empty()) throw UsageError("the name of the file to read is empty");
  const std::string name = path == "-" ? "standard input" : path.string();
  return {name, std::make_unique<FileSource>(path, name, options)};
}

}  // namespace keyportal::read
