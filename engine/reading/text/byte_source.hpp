// Bytes that can be read any number of times, a block at a time, wherever they are kept.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/reading/text/budget.hpp"

namespace sumforge::engine {

class ByteSource {
 public:
  static constexpr std::size_t block_bytes = 1 << 16;

  virtual ~ByteSource() = default;

  virtual std::size_t size() const = 0;
  /// Returns `count` bytes from `offset`, which must all exist. They are put into `buffer` unless
  /// they lie together in memory already.
  virtual std::string_view read(std::size_t offset, std::size_t count,
                                std::string& buffer) const = 0;
  /// Returns whether read() never needs its buffer.
  virtual bool is_contiguous() const { return false; }

  /// Returns a block from `offset`, or as much as is left.
  std::string_view block_at(std::size_t offset, std::string& buffer) const {
    return read(offset, std::min(block_bytes, size() - offset), buffer);
  }
};

/// Bytes that the caller owns.
class BorrowedBytes final : public ByteSource {
 public:
  explicit BorrowedBytes(std::string_view bytes) : bytes_(bytes) {}

  std::size_t size() const override { return bytes_.size(); }
  std::string_view read(std::size_t offset, std::size_t count,
                        std::string& /*buffer*/) const override {
    return bytes_.substr(offset, count);
  }
  bool is_contiguous() const override { return true; }

 private:
  std::string_view bytes_;
};

/// Bytes that are held within the budget. They are kept in blocks, so growing copies nothing. Once
/// they no longer fit, they are only counted, so that the error can name the whole of their size.
class ByteStore final : public ByteSource {
 public:
  explicit ByteStore(ReadingBudget& budget) : memory_(budget) {}

  void append(std::string_view bytes);
  /// Throws unless everything that was appended is held. It must be called before reading.
  void require_held(std::string_view what) const;

  std::size_t size() const override { return size_; }
  std::string_view read(std::size_t offset, std::size_t count, std::string& buffer) const override;

 private:
  Reservation memory_;
  std::vector<std::string> blocks_;
  std::size_t size_ = 0;
  bool fits_ = true;
};

/// Returns the rest of an open file. A large regular file stays on its disk, so the descriptor must
/// stay open. Any other is read at once, to its end or to just past the limit on a file's size.
std::unique_ptr<ByteSource> bytes_of_file(int descriptor, ReadingBudget& budget);

}  // namespace sumforge::engine
