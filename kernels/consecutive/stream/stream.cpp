#include "kernels/consecutive/stream/stream.hpp"

#include "kernels/consecutive/stream/splitter.hpp"
#include "kernels/consecutive/stream/walk.hpp"

namespace sumforge::kernels {
namespace {

// A job may fall short of its grain by one part in this many. Fewer parts make cutting quicker, and
// the jobs less even.
constexpr std::uint64_t grain_per_slack = 8;

// Where the output is text, the walk is a small part of the work. A small cache of tails then
// leaves the memory and the level 2 cache to the output.
constexpr std::size_t text_cache_bytes = 3 << 20;

class Stream final : public Kernel {
 public:
  Stream(const Problem& problem, const Ranks& ranks, Output output, unsigned workers,
         const Simd& simd, Supervisor& supervisor)
      : ground_(problem, supervisor),
        simd_(simd),
        supervisor_(supervisor),
        cache_bytes_(static_cast<std::size_t>(std::clamp<double>(
            supervisor.memory() / 2 / (workers + 1), Tails::least_bytes, Tails::most_bytes))),
        walk_cache_bytes_(output != Output::masks ? std::min(cache_bytes_, text_cache_bytes)
                                                  : cache_bytes_),
        splitter_(ground_, cache_bytes_ / 2, supervisor),
        walks_(workers),
        left_(ranks.count),
        has_slack_(output != Output::frames) {
    splitter_.go_to(ranks.first, problem);
  }

  NextJob next_job(std::uint64_t grain) override {
    if (left_ == 0 || splitter_.done()) return NoJob::all_given;
    Place first = splitter_.place();
    const std::uint64_t count =
        grain >= left_ ? left_ : splitter_.advance(grain, has_slack_ ? grain / grain_per_slack : 0);
    left_ -= count;
    return Job{[this, first = std::move(first), count](unsigned worker, Emitter& out) {
      write(walk_from(worker, first), count, out);
    }};
  }

  double bytes() const override { return static_cast<double>(cache_bytes_ * (walks_.size() + 1)); }

  Reader reader() override {
    Walk* walk = left_ == 0 || splitter_.done() ? nullptr : &walk_from(0, splitter_.place());
    return [this, walk](Word* out, std::size_t room) -> std::size_t {
      const std::size_t count = walk ? walk->fill(out, std::min<std::uint64_t>(room, left_)) : 0;
      left_ -= count;
      return count;
    };
  }

 private:
  Walk& walk_from(unsigned worker, const Place& first) {
    std::unique_ptr<Walk>& walk = walks_[worker];
    if (!walk) walk = std::make_unique<Walk>(ground_, simd_, walk_cache_bytes_, supervisor_);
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
  std::size_t walk_cache_bytes_;
  Splitter splitter_;
  std::vector<std::unique_ptr<Walk>> walks_;
  std::uint64_t left_;
  bool has_slack_;
};

}  // namespace

std::unique_ptr<Kernel> make_stream(const Problem& problem, const Ranks& ranks, Output output,
                                    unsigned workers, const Simd& simd, Supervisor& supervisor) {
  return std::make_unique<Stream>(problem, ranks, output, workers, simd, supervisor);
}

}  // namespace sumforge::kernels
