// Every error that the library throws derives from keyportal::Error.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace keyportal {

class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An option or argument that makes no sense, such as a negative epsilon.
class UsageError : public Error {
 public:
  using Error::Error;
};

/// Input that cannot be read as what it should be. The message is "file:line: cause".
class InputError : public Error {
 public:
  /// `file` is empty for data in memory; `line` counts from 1 and is 0 where no line applies.
  InputError(const std::string& file, std::uint64_t line, const std::string& cause);

  [[nodiscard]] const std::string& file() const noexcept { return file_; }
  [[nodiscard]] std::uint64_t line() const noexcept { return line_; }
  [[nodiscard]] const std::string& cause() const noexcept { return cause_; }

 private:
  std::string file_;
  std::uint64_t line_;
  std::string cause_;
};

/// An id or a handle that names no vertex of the graph.
class UnknownVertexError : public InputError {
 public:
  using InputError::InputError;
};

/// An oracle file that is cut, altered, foreign or from a newer release.
class OracleFileError : public InputError {
 public:
  using InputError::InputError;
};

/// The machine has too little of something.
class ResourceError : public Error {
 public:
  using Error::Error;
};

/// The build would not fit its memory limit. The message says why, and what to try.
class MemoryLimitError : public ResourceError {
 public:
  using ResourceError::ResourceError;
};

/// The disk is full or failed. The target file is unchanged.
class DiskError : public ResourceError {
 public:
  using ResourceError::ResourceError;
};

/// The caller's stop token was triggered.
class Cancelled : public Error {
 public:
  Cancelled() : Error("cancelled") {}
};

}  // namespace keyportal
