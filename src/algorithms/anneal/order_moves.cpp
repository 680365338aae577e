// A heat-bath move on an activation order. The neighbours of a vertex cut the time axis into slots; one pass in time
// order prices them all, and the least price plus Gumbel noise picks one with its Boltzmann probability. Sorting is
// by counting smaller keys in vector lanes, which has no branch to mispredict.

#include <algorithm>
#include <limits>

#include "tsslab/algorithms/anneal/activation_order.hpp"
#include "tsslab/algorithms/anneal/portable_math.hpp"
#include "tsslab/algorithms/anneal/radix_sort.hpp"

#ifndef TSSLAB_ORDER_MOVES_ONCE
#define TSSLAB_ORDER_MOVES_ONCE
namespace tsslab {
namespace {

// Draws and ties go by blocks of this many lanes on every instruction set, so that all compute the same bits.
constexpr int kOrderLanes = Neighbourhoods::kPadding;
constexpr std::size_t kNoiseSize = 4096;

// Minus a Gumbel variable, with a tail that repeats the head so that lanes can be loaded at any offset.
const float* gumbel_noise() {
  static const std::vector<float> table = [] {
    std::vector<float> noise(kNoiseSize);
    for (std::size_t i = 0; i < kNoiseSize; ++i) {
      noise[i] = static_cast<float>(portable_log(-portable_log((static_cast<double>(i) + 0.5) / kNoiseSize)));
    }
    Random(0).shuffle(noise);
    for (int i = 0; i < kOrderLanes; ++i) noise.push_back(noise[i]);
    return noise;
  }();
  return table.data();
}

}  // namespace
}  // namespace tsslab
#endif

#define HWY_COMPILE_ALL_ATTAINABLE
// The code counts on a fixed width.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tsslab/algorithms/anneal/order_moves.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tsslab::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

class Mover {
 public:
  Mover(ActivationOrder::State& order, const Neighbourhoods& graph, const Prices& prices, Random& random)
      : order_(order),
        graph_(graph),
        places_(order.places.data()),
        prices_(prices),
        slope_((1 - prices.charge) * (1 + prices.bend)),
        per_unit_(1 / prices.unit),
        has_costs_(!graph.cost.empty()),
        may_leave_out_(prices.quota < graph.vertex_count() || !graph.value.empty()),
        random_(random) {
    const std::size_t length = graph_.largest + 2 * kOrderLanes;
    order.integers.resize(5 * length);
    order.reals.resize(2 * length);
    time_ = order.integers.data();
    key_ = time_ + length;
    rank_ = key_ + length;
    by_time_ = rank_ + length;
    lack_ = by_time_ + length;
    loss_ = order.reals.data();
    harm_ = loss_ + length;
  }

  HWY_INLINE void move_all(Vertex first, Vertex last) {
    for (Vertex v = first; v < last; ++v) {
      // Hubs are dear to move and seldom change their role.
      const Vertex degree = graph_.degree(v);
      if (degree <= kCountedDegree || random_.below(degree) < kCountedDegree) move(v);
    }
  }

 private:
  using Integers = hn::CappedTag<std::int32_t, kOrderLanes>;
  using Reals = hn::Rebind<float, Integers>;
  static constexpr int kWidth = hn::MaxLanes(Integers());
  static constexpr int kIndexBits = ActivationOrder::kIndexBits;
  static constexpr std::int32_t kLeftOut = ActivationOrder::kLeftOut;
  static constexpr int kCountedDegree = 1 << kIndexBits;

  // Slot i lies after the first i neighbours in time.
  struct Slots {
    int last;
    int old;
  };
  struct Choice {
    int slot;
    float price;
  };

  HWY_INLINE void move(Vertex v) {
    const std::size_t first = graph_.first[v];
    const int degree = static_cast<int>(graph_.degree(v));
    const bool was_out = places_[v].time == kLeftOut;
    const Slots slots = survey(first, degree, places_[v].time);
    sort_by_time(degree);
    Choice choice = choose(graph_.need[v], has_costs_ ? graph_.cost[v] * per_unit_ : 1, graph_.weight_in.data() + first,
                           slots.last);

    std::int32_t time = kLeftOut;
    if (may_leave_out_ && harm_[slots.last] + absence_price(v, was_out) < choice.price) {
      choice.slot = slots.last;
    } else {
      const std::int32_t after = choice.slot == 0 ? -1 : time_[by_time_[choice.slot - 1]];
      const std::int32_t before = choice.slot == slots.last ? kLeftOut : time_[by_time_[choice.slot]];
      if (before - after < 2) return;
      time = after + 1 + random_.below(before - after - 1);
    }
    const std::int32_t sign = choice.slot > slots.old ? 1 : -1;
    const Vertex* const neighbours = graph_.vertex.data() + first;
    const std::int32_t* const weights = graph_.weight_out.data() + first;
    for (int i = std::min(choice.slot, slots.old), end = std::max(choice.slot, slots.old); i < end; ++i) {
      places_[neighbours[by_time_[i]]].lack += sign * weights[by_time_[i]];
    }
    places_[v] = {time, lack_[choice.slot]};
    order_.present += Vertex{was_out} - Vertex{time == kLeftOut};
    order_.value += graph_.value_of(v) * (int{was_out} - int{time == kLeftOut});
  }

  HWY_INLINE hn::Vec<Reals> price(hn::Vec<Integers> lack, hn::Vec<Reals> need) const {
    const Reals d;
    const auto lacks = hn::Gt(lack, hn::Zero(Integers()));
    const auto amount = hn::ConvertTo(d, hn::IfThenElseZero(lacks, lack));
    const auto share =
        hn::Div(hn::Mul(hn::Set(d, slope_), amount), hn::Add(need, hn::Mul(hn::Set(d, prices_.bend), amount)));
    return hn::IfThenElseZero(hn::RebindMask(d, lacks), hn::Add(hn::Set(d, prices_.charge), share));
  }

  // Notes each neighbour's time, and what it loses if the vertex comes after it.
  HWY_INLINE Slots survey(std::size_t first, int degree, std::int32_t old_time) {
    const Integers d;
    const Vertex* const neighbours = graph_.vertex.data() + first;
    const auto left_out = hn::Set(d, kLeftOut);
    Slots slots = {0, 0};
    for (int i = 0; i < degree; i += kWidth) {
      // Not a gather instruction, which is slow on many processors.
      alignas(32) std::int32_t gathered_times[kWidth], gathered_lacks[kWidth];
#pragma GCC unroll 8
      for (int lane = 0; lane < kWidth; ++lane) {
        gathered_times[lane] = places_[neighbours[i + lane]].time;
        gathered_lacks[lane] = places_[neighbours[i + lane]].lack;
      }
      const auto index = hn::Add(hn::Iota(d, 0), hn::Set(d, i));
      const auto times = hn::IfThenElse(hn::Lt(index, hn::Set(d, degree)), hn::Load(d, gathered_times), left_out);
      const auto is_present = hn::Lt(times, left_out);
      const auto helped = hn::Gt(times, hn::Set(d, old_time));
      const auto weight = hn::LoadU(d, graph_.weight_out.data() + first + i);
      const auto need = hn::LoadU(Reals(), graph_.neighbour_need.data() + first + i);
      const auto unhelped_lack = hn::Add(hn::Load(d, gathered_lacks), hn::IfThenElseZero(helped, weight));
      auto loss = hn::Sub(price(unhelped_lack, need), price(hn::Sub(unhelped_lack, weight), need));
      if (has_costs_) {
        const auto cost = hn::LoadU(Reals(), graph_.neighbour_cost.data() + first + i);
        loss = hn::Mul(loss, hn::Mul(cost, hn::Set(Reals(), per_unit_)));
      }
      hn::StoreU(loss, Reals(), loss_ + i);
      hn::StoreU(times, d, time_ + i);
      hn::StoreU(hn::Or(hn::ShiftLeft<kIndexBits>(times), hn::And(index, hn::Set(d, kCountedDegree - 1))), d, key_ + i);
      slots.last += static_cast<int>(hn::CountTrue(d, is_present));
      slots.old += static_cast<int>(hn::CountTrue(d, hn::AndNot(helped, is_present)));
    }
    return slots;
  }

  HWY_INLINE void sort_by_time(int degree) {
    if (degree > kCountedDegree) {
      return radix_sort(
          degree, [time = time_](std::size_t i) { return time[i]; }, by_time_, rank_);
    }
    const Integers d;
    for (int i = 0; i < degree; i += 2 * kWidth) {
      const auto low = hn::LoadU(d, key_ + i), high = hn::LoadU(d, key_ + i + kWidth);
      auto low_rank = hn::Zero(d), high_rank = hn::Zero(d);
      for (int j = 0; j < degree; ++j) {
        const auto key = hn::Set(d, key_[j]);
        low_rank = hn::Sub(low_rank, hn::VecFromMask(d, hn::Gt(low, key)));
        high_rank = hn::Sub(high_rank, hn::VecFromMask(d, hn::Gt(high, key)));
      }
      hn::StoreU(low_rank, d, rank_ + i);
      hn::StoreU(high_rank, d, rank_ + i + kWidth);
    }
    for (int i = 0; i < degree; ++i) by_time_[rank_[i]] = i;
  }

  // Notes what the vertex lacks in each slot and what its neighbours lose by it, and draws one.
  HWY_INLINE Choice choose(std::int32_t need, float cost, const std::int32_t* weights, int last_slot) {
    std::int32_t lack = lack_[0] = need;
    float harm = harm_[0] = 0;
    for (int slot = 0; slot < last_slot; ++slot) {
      const std::int32_t neighbour = by_time_[slot];
      lack_[slot + 1] = lack -= weights[neighbour];
      harm_[slot + 1] = harm += loss_[neighbour];
    }

    const Integers d;
    const Reals reals;
    const auto own_need = hn::Set(reals, static_cast<float>(std::max(need, 1)));
    alignas(32) float least[kOrderLanes];
    alignas(32) std::int32_t least_slot[kOrderLanes] = {};
    std::fill_n(least, kOrderLanes, std::numeric_limits<float>::max());
    for (int block = 0; block <= last_slot; block += kOrderLanes) {
      const float* const noise = noise_ + random_.below(kNoiseSize);
      for (int lane = 0; lane < kOrderLanes; lane += kWidth) {
        const int i = block + lane;
        const auto slots = hn::Add(hn::Iota(d, 0), hn::Set(d, i));
        const auto heat = hn::Mul(hn::Set(reals, prices_.temperature), hn::LoadU(reals, noise + lane));
        const auto own = hn::Mul(price(hn::LoadU(d, lack_ + i), own_need), hn::Set(reals, cost));
        const auto total = hn::Add(own, hn::Add(hn::LoadU(reals, harm_ + i), heat));
        const auto so_far = hn::Load(reals, least + lane);
        const auto better = hn::AndNot(hn::Gt(slots, hn::Set(d, last_slot)), hn::RebindMask(d, hn::Lt(total, so_far)));
        hn::Store(hn::IfThenElse(hn::RebindMask(reals, better), total, so_far), reals, least + lane);
        hn::Store(hn::IfThenElse(better, slots, hn::Load(d, least_slot + lane)), d, least_slot + lane);
      }
    }
    Choice choice = {least_slot[0], least[0]};
#pragma GCC unroll 8
    for (int lane = 1; lane < kOrderLanes; ++lane) {
      choice.slot ^= (choice.slot ^ least_slot[lane]) & -static_cast<int>(least[lane] < choice.price);
      choice.price = std::min(choice.price, least[lane]);
    }
    return choice;
  }

  HWY_INLINE float absence_price(Vertex v, bool is_out) {
    const double value = graph_.value_of(v);
    const double short_by = prices_.quota - order_.value + (is_out ? 0 : value);
    return std::clamp(prices_.absence + prices_.stiffness * static_cast<float>(short_by), 0.0F, highest_absence_) *
               static_cast<float>(value) +
           prices_.temperature * noise_[random_.below(kNoiseSize)];
  }

  ActivationOrder::State& order_;
  const Neighbourhoods& graph_;
  ActivationOrder::Place* places_;
  Prices prices_;
  float slope_;
  float highest_absence_ = 1.5F * graph_.dearest_absence();  // above a seed's price, so that the quota can be met
  float per_unit_;
  bool has_costs_;
  bool may_leave_out_;
  Random& random_;
  const float* noise_ = gumbel_noise();
  std::int32_t *time_, *key_, *rank_;  // by neighbour
  float* loss_;
  std::int32_t *by_time_, *lack_;  // by slot
  float* harm_;
};

void move_in_order(ActivationOrder::State& order, const Neighbourhoods& graph, Vertex first, Vertex last,
                   const Prices& prices, Random& random) {
  Mover(order, graph, prices, random).move_all(first, last);
}

}  // namespace tsslab::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tsslab {

HWY_EXPORT(move_in_order);

void ActivationOrder::move(Vertex first, Vertex last, const Prices& prices, Random& random) {
  HWY_DYNAMIC_DISPATCH(move_in_order)(state_, graph_, first, last, prices, random);
}

}  // namespace tsslab
#endif
