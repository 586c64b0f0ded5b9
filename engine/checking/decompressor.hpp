// Reads the bytes that a row of Zstandard frames stands for.
#pragma once

#include <sumforge/error.hpp>

#include <functional>
#include <memory>
#include <span>

struct ZSTD_DCtx_s;

namespace sumforge::engine {

inline constexpr std::string_view zstd_magic = "\x28\xb5\x2f\xfd";

/// This is thrown for a stored listing that is cut short or otherwise broken as a file.
struct DamagedListing : Error {
  explicit DamagedListing(const std::string& cause) : Error(Kind::invalid, cause) {}
};

/// Fills the bytes unless the data ends first, and returns how many it filled.
using ByteReader = std::function<std::size_t(std::span<char>)>;

class Decompressor {
 public:
  explicit Decompressor(ByteReader frames);

  /// Reads as a ByteReader does.
  std::size_t read(std::span<char> bytes);

 private:
  ByteReader frames_;
  std::unique_ptr<ZSTD_DCtx_s, std::size_t (*)(ZSTD_DCtx_s*)> context_;
  std::string buffer_;
  std::string_view unread_;
  bool is_within_frame_ = false;
};

}  // namespace sumforge::engine
