#include "engine/checking/stored_listing.hpp"

#include "engine/checking/objection.hpp"
#include "engine/writing/npy.hpp"

namespace sumforge::engine {
namespace {

// Gives the bytes of `ahead` first, and then those of `rest`.
std::size_t read_after(std::string& ahead, const ByteReader& rest, std::span<char> bytes) {
  const std::size_t taken = ahead.copy(bytes.data(), bytes.size());
  ahead.erase(0, taken);
  return taken + rest(bytes.subspan(taken));
}

}  // namespace

StoredListing::StoredListing(const std::filesystem::path& path, const CheckedQuery& checked,
                             const Layout& layout, Run& run)
    : checked_(checked), file_(path, SequentialFile::Access::read, run) {
  const bool may_be_bin = layout.format == Format::bin;
  if (peek(zstd_magic.size()) == zstd_magic &&
      (layout.compress || !may_be_bin || !starts_with_a_match())) {
    decompressor_.emplace(
        [this, start = std::exchange(peeked_, {})](std::span<char> bytes) mutable {
          return read_after(
              start, [this](std::span<char> rest) { return file_.read(rest); }, bytes);
        });
  }
  if (layout.format == Format::npy ||
      (may_be_bin && peek(npy_magic.size()) == npy_magic && !starts_with_a_match()))
    take_npy_header();
}

bool StoredListing::starts_with_a_match() {
  Mask first(checked_.words());
  const std::size_t size = first.size() * sizeof(Word);
  const std::string_view start = peek(size);
  start.copy(reinterpret_cast<char*>(first.data()), size);
  return start.empty() || (start.size() == size && !objection_to(first, checked_));
}

std::string_view StoredListing::peek(std::size_t size) {
  if (const std::size_t known = peeked_.size(); known < size) {
    peeked_.resize(size);
    peeked_.resize(known + read_further(std::span(peeked_).subspan(known)));
  }
  return std::string_view(peeked_).substr(0, size);
}

std::size_t StoredListing::read_further(std::span<char> bytes) {
  return decompressor_ ? decompressor_->read(bytes) : file_.read(bytes);
}

void StoredListing::take_npy_header() {
  const std::string_view header = peek(npy_header_size(peek(npy_header_size(""))));
  const std::optional<NpyShape> shape = npy_shape_in(header);
  if (!shape) throw DamagedListing("it is not a NumPy file with a table of 64-bit words");
  if (shape->words != checked_.words()) {
    throw DamagedListing(fmt::format("its rows have {} words, but the query's masks have {}",
                                     shape->words, checked_.words()));
  }
  peeked_.erase(0, header.size());
  bytes_left_ = Sum{shape->rows} * shape->words * sizeof(Word);
}

std::size_t StoredListing::read(std::span<char> bytes) {
  const std::size_t size = read_after(
      peeked_, [this](std::span<char> rest) { return read_further(rest); }, bytes);
  if (!bytes_left_) return size;
  *bytes_left_ -= size;
  if (*bytes_left_ < 0 || (size < bytes.size() && *bytes_left_ > 0))
    throw DamagedListing(
        fmt::format("it has {} rows than its header says", *bytes_left_ < 0 ? "more" : "fewer"));
  return size;
}

}  // namespace sumforge::engine
