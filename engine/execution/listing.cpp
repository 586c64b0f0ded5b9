#include "engine/execution/listing.hpp"

#include "engine/execution/job_runner.hpp"

namespace sumforge::engine {
namespace {

// Moves the encoding behind the point where chunks are in order, and applies skip and limit there.
Route encoding_in_order(Route route, const Plan& plan) {
  Route masks{.cheap = route.cheap, .chunk_subsets = route.chunk_subsets};
  masks.deliver = [route = std::move(route), skip = plan.skip, left = plan.limit,
                   words = plan.words, block = BlockSize(plan.words),
                   out = std::make_shared<Chunk>()](const Chunk& chunk, unsigned worker) mutable {
    const std::uint64_t skipped = std::min(skip, chunk.subsets);
    skip -= skipped;
    const std::uint64_t kept = std::min(left, chunk.subsets - skipped);
    for (std::uint64_t first = skipped, end = skipped + kept; first < end;) {
      const std::size_t count =
          route.encode && !route.pack ? std::min(end - first, block.subsets()) : kept;
      route.pass({chunk.bytes.words().subspan(first * words, count * words), words, worker}, *out);
      block.record(count, out->bytes.size());
      first += count;
    }
    left -= kept;
    if (left == 0) throw StopEarly{};
  };
  return masks;
}

auto moving_bookmarks(std::function<void(const Chunk&, unsigned)> deliver, Bookmarks& bookmarks) {
  return [deliver = std::move(deliver), &bookmarks](const Chunk& chunk, unsigned worker) {
    if (chunk.subsets > 0) deliver(chunk, worker);
    bookmarks.add_delivered(chunk.subsets);
    if (chunk.on_delivered) chunk.on_delivered();
  };
}

std::unique_ptr<JobRunner> make_runner(Plan& plan, Route route, bool ordered,
                                       JobRunner::Delivery delivery, Run& run) {
  route.deliver = [&run, deliver = std::move(route.deliver)](const Chunk& chunk, unsigned worker) {
    deliver(chunk, worker);
    run.add_subsets(chunk.subsets);
  };
  if (plan.trims() || route.sequential) route = encoding_in_order(std::move(route), plan);
  if (plan.bookmarks) route.deliver = moving_bookmarks(std::move(route.deliver), *plan.bookmarks);
  return std::make_unique<JobRunner>(plan, std::move(route), ordered || plan.skip > 0, delivery,
                                     run);
}

Unproved unproved_after(const Error& error, const Plan& plan, const Run& run) {
  return error.kind() == Error::Kind::time_limit && plan.unproved ? plan.unproved(run.subsets())
                                                                  : Unproved{};
}

}  // namespace

bool run_plan(Plan& plan, const Route& route, bool ordered, Run& run) {
  if (plan.limit == 0) return false;
  bool is_complete = false;
  try {
    run.rethrow_failure();
    make_runner(plan, route, ordered, JobRunner::Delivery::pushed, run)->run_to_end();
    is_complete = true;
  } catch (const StopEarly&) {
    run.forget_failure();
  } catch (const Error& error) {
    const auto [subsets, remark] = unproved_after(error, plan, run);
    if (const Block block{subsets, plan.words}; block.size() > 0) {
      Chunk chunk;
      route.pass(block, chunk);
      run.add_subsets(block.size());
    }
    if (remark.empty()) throw;
    throw Error(error.kind(), error.what() + remark);
  }
  run.give_posted_notice();
  return is_complete;
}

Route block_route(const std::function<void(const Block&)>& sink, std::size_t words) {
  const auto deliver = [&sink, words](const Chunk& chunk, unsigned worker) {
    sink({chunk.bytes.words(), words, worker});
  };
  return {.deliver = deliver, .reentrant = true, .cheap = true};
}

Route discarding_route() {
  return {.deliver = [](const Chunk&, unsigned) {}, .reentrant = true};
}

PlanReader::PlanReader(Plan& plan, Run& run) : plan_(plan), run_(run) {
  if (plan.limit == 0) return;
  const auto keep = [this](const Chunk& chunk, unsigned) { fetched_.append(chunk.bytes.text()); };
  runner_ =
      make_runner(plan, {.deliver = keep}, run.options().ordered, JobRunner::Delivery::pulled, run);
}

PlanReader::~PlanReader() = default;

std::size_t PlanReader::read(kernels::Word* out, std::size_t room) {
  run_.report_if_due();
  while (unread_.empty() && runner_) fetch();
  if (unread_.empty() && failure_) std::rethrow_exception(failure_);
  run_.give_posted_notice();
  const std::size_t size = std::min(unread_.size(), room * plan_.words);
  std::copy_n(unread_.begin(), size, out);
  unread_ = unread_.subspan(size);
  return size / plan_.words;
}

void PlanReader::fetch() {
  fetched_.clear();
  try {
    if (!runner_->deliver_next()) runner_.reset();
  } catch (const StopEarly&) {
    runner_.reset();
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::time_limit) throw;
    runner_.reset();
    const auto [subsets, remark] = unproved_after(error, plan_, run_);
    fetched_.clear();
    fetched_.append(
        {reinterpret_cast<const char*>(subsets.data()), subsets.size() * sizeof(kernels::Word)});
    run_.add_subsets(subsets.size() / plan_.words);
    failure_ = std::make_exception_ptr(Error(error.kind(), error.what() + remark));
  }
  unread_ = fetched_.words();
}

}  // namespace sumforge::engine
