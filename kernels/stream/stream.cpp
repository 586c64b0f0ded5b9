#include "kernels/stream/stream.hpp"

#include "kernels/counting/ranking.hpp"
#include "kernels/stream/splitter.hpp"
#include "kernels/stream/walk.hpp"

namespace sumforge::kernels {
namespace {

// Up to here, walking to a rank is quicker than counting the family.
constexpr std::uint64_t nearby_rank = std::uint64_t{1} << 30;

class Stream final : public Kernel {
 public:
  Stream(const Problem& problem, const Ranks& ranks, unsigned workers, const Simd& simd,
         Supervisor& supervisor)
      : ground_(problem, supervisor),
        simd_(simd),
        supervisor_(supervisor),
        cache_bytes_(static_cast<std::size_t>(std::clamp<double>(
            supervisor.memory() / 2 / (workers + 1), Tails::least_bytes, Tails::most_bytes))),
        splitter_(ground_, cache_bytes_ / 2, supervisor),
        walks_(workers),
        left_(ranks.count) {
    if (ranks.first <= nearby_rank) {
      splitter_.advance(ranks.first.get_ui());
    } else if (const auto found = unrank(problem, {ranks.first}, supervisor); !found.empty()) {
      splitter_.seek(found.front());
    } else {
      left_ = 0;
    }
  }

  std::optional<Job> next_job(std::uint64_t grain) override {
    if (left_ == 0 || splitter_.done()) return std::nullopt;
    Mask first = splitter_.subset();
    const std::uint64_t count = grain >= left_ ? left_ : splitter_.advance(grain);
    left_ -= count;
    return Job{[this, first = std::move(first), count](unsigned worker, Emitter& out) {
      write(walk_from(worker, first), count, out);
    }};
  }

  double bytes() const override { return static_cast<double>(cache_bytes_ * (walks_.size() + 1)); }

  Reader reader() override {
    Walk* walk = left_ == 0 || splitter_.done() ? nullptr : &walk_from(0, splitter_.subset());
    return [this, walk](Word* out, std::size_t room) -> std::size_t {
      const std::size_t count = walk ? walk->fill(out, std::min<std::uint64_t>(room, left_)) : 0;
      left_ -= count;
      return count;
    };
  }

 private:
  Walk& walk_from(unsigned worker, MaskView first) {
    auto& walk = walks_[worker];
    if (!walk) walk = std::make_unique<Walk>(ground_, simd_, cache_bytes_, supervisor_);
    walk->seek(first);
    return *walk;
  }

  static void write(Walk& walk, std::uint64_t count, Emitter& out) {
    while (count > 0) {
      const std::size_t written = walk.fill(out.next(), std::min<std::uint64_t>(out.room(), count));
      if (written == 0) return;
      count -= written;
      out.commit(written);
      out.explore(written);
    }
  }

  GroundSet ground_;
  Simd simd_;
  Supervisor& supervisor_;
  std::size_t cache_bytes_;
  Splitter splitter_;
  std::vector<std::unique_ptr<Walk>> walks_;
  std::uint64_t left_;
};

}  // namespace

std::unique_ptr<Kernel> make_stream(const Problem& problem, const Ranks& ranks, unsigned workers,
                                    const Simd& simd, Supervisor& supervisor) {
  return std::make_unique<Stream>(problem, ranks, workers, simd, supervisor);
}

}  // namespace sumforge::kernels
