// Listing, sampling and ranking.
#pragma once

#include <sumforge/query.hpp>
#include <sumforge/subset.hpp>

#include <filesystem>
#include <iterator>
#include <memory>

namespace sumforge {

using BlockSink = std::function<void(const Block&)>;

/// Gives every subset to `sink` and returns how many there were. The sink may be called from any of
/// the engine's threads; what it throws ends the listing and reaches the caller.
SUMFORGE_API std::uint64_t list(const Query& query, const BlockSink& sink,
                                const Options& options = {});

/// Gives `sink` independent, exactly uniform draws. An empty family gives none.
SUMFORGE_API void sample(const Query& query, std::uint64_t draws, std::uint64_t seed,
                         const BlockSink& sink, const Options& options = {});

/// Does the same with fresh randomness. The draws need not be those of any earlier release, so it
/// can use every solver, and on a hard list it is far quicker than sample().
SUMFORGE_API void sample_unseeded(const Query& query, std::uint64_t draws, const BlockSink& sink,
                                  const Options& options = {});

/// The field of each position in the query's masks. Without repeats, position p has bit p-1.
SUMFORGE_API std::vector<Field> fields_of(const Query& query);

/// How many subsets the listing has before the one with these positions, each named as often as it
/// is used.
SUMFORGE_API Count rank(const Query& query, const std::vector<std::uint32_t>& positions,
                        const Options& options = {});

/// Whether the listing has the subset with these positions. It lists nothing, though Query::nearest
/// takes its search.
SUMFORGE_API bool contains(const Query& query, const std::vector<std::uint32_t>& positions,
                           const Options& options = {});

/// The elements of the last and of the first subset of {1..n} with this sum and length, when
/// ascending tuples are compared: {6, 7, 8} and {2, 9, 10} for (10, 21, 3). Nothing if there is
/// none.
SUMFORGE_API std::optional<std::vector<std::uint32_t>> maximal_subset(std::uint32_t n,
                                                                      std::int64_t sum,
                                                                      std::int64_t length);
SUMFORGE_API std::optional<std::vector<std::uint32_t>> minimal_subset(std::uint32_t n,
                                                                      std::int64_t sum,
                                                                      std::int64_t length);

/// The names that Options::algorithm takes. Where order is free, it also takes "product".
SUMFORGE_API std::vector<std::string> algorithms();

/// A listing that the caller pulls, once, from one thread at a time:
///
///     for (Subset subset : Subsets({.n = 10, .sum = 15})) ...
class SUMFORGE_API Subsets {
 public:
  explicit Subsets(const Query& query, const Options& options = {});
  /// Reads a stored listing of the query, in the format `bin` or `npy`, compressed or not.
  Subsets(const Query& query, const std::filesystem::path& stored, const Options& options);
  Subsets(Subsets&&) noexcept;
  Subsets& operator=(Subsets&&) noexcept;
  ~Subsets();

  std::size_t words_per_subset() const noexcept;

  /// Fills `words` with the next subsets and returns how many. Zero means the end; a search may
  /// return fewer than fit before that, so as not to hold back what it has found.
  std::size_t read(std::span<std::uint64_t> words);

  class Iterator {
   public:
    using value_type = Subset;
    using difference_type = std::ptrdiff_t;

    /// Valid until the iterator moves on.
    Subset operator*() const noexcept { return Subset({next_, words_}); }
    Iterator& operator++() {
      next_ += words_;
      if (next_ == end_) [[unlikely]]
        refill();
      return *this;
    }
    void operator++(int) { ++*this; }
    bool operator==(std::default_sentinel_t) const noexcept { return next_ == end_; }

   private:
    friend Subsets;
    explicit Iterator(Subsets& owner) : owner_(&owner), words_(owner.words_per_subset()) {
      refill();
    }
    void refill() {
      const std::span<const std::uint64_t> batch = owner_->next_batch();
      next_ = batch.data();
      end_ = next_ + batch.size();
    }

    Subsets* owner_;
    std::size_t words_;
    const std::uint64_t* next_ = nullptr;
    const std::uint64_t* end_ = nullptr;
  };

  Iterator begin() { return Iterator(*this); }
  static std::default_sentinel_t end() noexcept { return {}; }

 private:
  struct __attribute__((visibility("hidden"))) State;
  std::span<const std::uint64_t> next_batch();

  std::unique_ptr<State> state_;
};

}  // namespace sumforge
