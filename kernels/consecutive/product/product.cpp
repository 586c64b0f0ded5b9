#include "kernels/consecutive/product/product.hpp"

#include <cmath>

#include "kernels/consecutive/product/piece_writer.hpp"

namespace sumforge::kernels {
namespace {

// Each list is walked once, so its tails are used less than the stream's, and long ones do not pay.
constexpr std::size_t most_product_cache_bytes = 2 << 20;

// Wider masks have no tiles (Cross in simd.hpp), and their high items no tails.
constexpr std::size_t widest_product_words = cache_line_words;
// A shorter listing is over in a few milliseconds, before a second set of tails has paid.
constexpr double least_product_words = 1 << 25;

class Product final : public Kernel {
 public:
  Product(const Problem& problem, const Ranks& ranks, unsigned workers, const Simd& simd,
          Supervisor& supervisor)
      : ground_(problem, supervisor),
        simd_(simd),
        supervisor_(supervisor),
        cache_bytes_(static_cast<std::size_t>(
            std::clamp<double>(supervisor.memory() / 4 / (workers + 1), Tails::least_bytes,
                               most_product_cache_bytes))),
        pieces_(problem, ground_, ranks, 2 * cache_bytes_, supervisor),
        writers_(workers) {}

  NextJob next_job(std::uint64_t grain) override {
    std::optional<Piece> piece = pieces_.next(grain);
    if (!piece) return NoJob::all_given;
    return Job{[this, piece = std::move(*piece)](unsigned worker, Emitter& out) {
      PieceWriter& writer = writer_of(worker);
      writer.start(piece);
      while (const std::size_t written = writer.fill(out.next(), out.room())) {
        out.commit(written);
        out.explore(written);
      }
    }};
  }

  double bytes() const override {
    return static_cast<double>(writers_.size() *
                               PieceWriter::bytes(ground_.base().size(), cache_bytes_));
  }

  Reader reader() override {
    return [this, started = false](Word* out, std::size_t room) mutable {
      PieceWriter& writer = writer_of(0);
      std::size_t written = started ? writer.fill(out, room) : 0;
      while (written < room) {
        std::optional<Piece> piece = pieces_.next(unlimited);
        if (!piece) break;
        writer.start(std::move(*piece));
        started = true;
        written += writer.fill(out + written * ground_.base().size(), room - written);
      }
      return written;
    };
  }

 private:
  PieceWriter& writer_of(unsigned worker) {
    std::unique_ptr<PieceWriter>& writer = writers_[worker];
    if (!writer) writer = std::make_unique<PieceWriter>(ground_, simd_, cache_bytes_, supervisor_);
    return *writer;
  }

  GroundSet ground_;
  Simd simd_;
  Supervisor& supervisor_;
  std::size_t cache_bytes_;
  Pieces pieces_;
  std::vector<std::unique_ptr<PieceWriter>> writers_;
};

// The sum nearest the middle, the length that is typical of it, and the sum nearest that one's
// middle.
Node largest_class(const Problem& problem, const GroundSet& ground) {
  const auto central_sum = [&](Sums reach) {
    return static_cast<std::uint32_t>(
        std::clamp((reach.lo + reach.hi) / 2, problem.sums.lo, problem.sums.hi));
  };
  const Totals totals(problem.items);
  Node root{central_sum({0, totals.all()}), 0, ground.size()};
  if (!ground.by_length()) return root;
  const Length typical = std::lround(Outline(ground, root, false).mean_length());
  root.length =
      static_cast<std::uint32_t>(std::clamp(typical, problem.lengths.lo, problem.lengths.hi));
  root.sum = central_sum(totals.reach(root.length));
  return root;
}

}  // namespace

std::unique_ptr<Kernel> make_product(const Problem& problem, const Ranks& ranks, unsigned workers,
                                     const Simd& simd, Supervisor& supervisor) {
  return std::make_unique<Product>(problem, ranks, workers, simd, supervisor);
}

bool product_is_quicker(const Problem& problem, const Ranks& ranks, Output output,
                        Supervisor& supervisor) {
  const auto words = static_cast<double>(problem.words());
  const double wanted_words = static_cast<double>(ranks.count) * words;
  // Text is quick because neighbours in the stream order share most of a line, and they
  // compress better too.
  if (output != Output::masks) return false;
  if (problem.hopeless() || problem.repeats || problem.words() > widest_product_words ||
      wanted_words < least_product_words) {
    return false;
  }
  if (ranks.count != unlimited && !end_is_quick_to_find(problem, ranks, supervisor)) return false;
  // Most subsets are in classes like the largest.
  const GroundSet ground(problem, supervisor);
  const auto outline = outline_if_worth_splitting(ground, largest_class(problem, ground));
  return outline && outline->subsets() * static_cast<double>(problem.sums.size()) * words >=
                        least_product_words;
}

}  // namespace sumforge::kernels
