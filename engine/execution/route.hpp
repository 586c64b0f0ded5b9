// The way from a kernel's blocks to a sink: encoded on each worker, then delivered in chunks.
#pragma once

#include <sumforge/subset.hpp>

#include <cstring>
#include <functional>
#include <memory>
#include <new>
#include <string_view>

#include "kernels/mask.hpp"

namespace sumforge::engine {

/// Bytes that start on a cache line and are not cleared first.
class Buffer {
 public:
  std::size_t size() const { return size_; }
  std::size_t capacity() const { return capacity_; }
  std::string_view text() const { return {data_.get(), size_}; }
  kernels::MaskView words() const {
    return {reinterpret_cast<const kernels::Word*>(data_.get()), size_ / sizeof(kernels::Word)};
  }

  /// The end, with room for `bytes` more after it. What is written there counts once keep() is
  /// told.
  char* room(std::size_t bytes) {
    if (bytes > capacity_ - size_) {
      const std::size_t capacity = std::max(size_ + bytes, 2 * capacity_);
      Bytes larger(static_cast<char*>(::operator new(capacity, line)));
      std::copy_n(data_.get(), size_, larger.get());
      data_ = std::move(larger);
      capacity_ = capacity;
    }
    return data_.get() + size_;
  }
  kernels::Word* room_for_words(std::size_t words) {
    return reinterpret_cast<kernels::Word*>(room(words * sizeof(kernels::Word)));
  }
  void keep(std::size_t bytes) { size_ += bytes; }
  void append(std::string_view text) {
    std::copy(text.begin(), text.end(), room(text.size()));
    keep(text.size());
  }
  void clear() { size_ = 0; }

 private:
  static constexpr std::align_val_t line{64};
  struct Free {
    void operator()(char* bytes) const { ::operator delete(bytes, line); }
  };
  using Bytes = std::unique_ptr<char, Free>;

  Bytes data_;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

/// Some whole subsets, encoded.
struct Chunk {
  Buffer bytes;
  std::uint64_t subsets = 0;
  /// The digest format has this in place of bytes.
  kernels::Word checksum = 0;
  /// A job's last chunk has that job's Job::on_delivered, and may then have no subsets.
  std::function<void()> on_delivered = {};

  void clear() {
    bytes.clear();
    subsets = checksum = 0;
    on_delivered = nullptr;
  }
};

/// Adds a block's encoding to a chunk. Each worker has a copy of its own.
using Encode = std::function<void(const Block&, Chunk&)>;

/// Compresses the bytes of a whole chunk into a buffer. Each worker has a copy of its own.
using Pack = std::function<void(std::string_view, Buffer&)>;

struct Route {
  /// Empty: chunks hold the masks themselves.
  Encode encode;
  /// Whether `encode` has to see the whole listing, in order.
  bool sequential = false;

  std::function<void(const Chunk&, unsigned worker)> deliver;
  /// Whether `deliver` may be called from several threads at once if order does not matter.
  bool reentrant = false;
  /// Whether a delivery is so cheap that small chunks, which stay in the nearest cache, pay.
  bool cheap = false;

  /// If this is not zero, a chunk ends after so many subsets or with its job, and at no other time.
  /// The chunks are then the same in every run.
  std::uint64_t chunk_subsets = 0;
  Pack pack = {};

  /// Takes one block the whole way, by means of `chunk`.
  void pass(const Block& block, Chunk& chunk) const {
    chunk.clear();
    chunk.subsets = block.size();
    if (encode) {
      encode(block, chunk);
    } else {
      chunk.bytes.append(
          {reinterpret_cast<const char*>(block.words.data()), block.words.size_bytes()});
    }
    if (pack) {
      Buffer packed;
      pack(chunk.bytes.text(), packed);
      chunk.bytes.clear();
      chunk.bytes.append(packed.text());
    }
    deliver(chunk, block.worker);
  }
};

}  // namespace sumforge::engine
