#include "noise/Schedulers.h"

#ifdef GPGPU_HAS_TBB
#include <oneapi/tbb/enumerable_thread_specific.h>
#include <oneapi/tbb/flow_graph.h>
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#endif

#include <atomic>
#include <cstddef>
#include <deque>
#include <optional>
#include <vector>

namespace gpgpu::noise {
namespace {

void RunBlock(const HostJob& job, Workspace& workspace, std::size_t block) {
    job.load(workspace, block);
    job.program.Run(workspace);
    job.store(workspace, block);
}

void RunSequential(const HostJob& job) {
    Workspace workspace = job.program.MakeWorkspace();
    for (std::size_t block = 0; block < job.blocks; block++)
        RunBlock(job, workspace, block);
}

#ifdef _OPENMP
void RunOpenMP(const HostJob& job, int threads) {
    const auto blocks = static_cast<std::ptrdiff_t>(job.blocks);
#pragma omp parallel num_threads(threads)
    {
        Workspace workspace = job.program.MakeWorkspace();
#pragma omp for schedule(dynamic, 8)
        for (std::ptrdiff_t block = 0; block < blocks; block++)
            RunBlock(job, workspace, static_cast<std::size_t>(block));
    }
}
#endif

#ifdef GPGPU_HAS_TBB
void RunParallelFor(const HostJob& job) {
    tbb::enumerable_thread_specific<Workspace> workspaces([&] { return job.program.MakeWorkspace(); });
    tbb::parallel_for(std::size_t{0}, job.blocks, [&](std::size_t block) { RunBlock(job, workspaces.local(), block); });
}

/// The program as flow graph nodes around one workspace. A task starts as soon as those it needs are done, so
/// independent branches run side by side. The last node stores the block and feeds the next one in.
class FlowLane {
public:
    FlowLane(tbb::flow::graph& graph, const HostJob& job, std::atomic<std::size_t>& nextBlock)
        : job(job), nextBlock(nextBlock), workspace(job.program.MakeWorkspace()), start(graph),
          finish(graph, [this](const Signal&) {
              this->job.store(workspace, block);
              Feed();
          }) {
        std::vector<bool> needed(job.program.tasks.size());
        for (const HostProgram::Task& task : job.program.tasks) {
            Step& step = steps.emplace_back(graph, [this, &task](const Signal&) { task.run(workspace); });
            if (task.needs.empty())
                tbb::flow::make_edge(start, step);
            for (const std::size_t need : task.needs) {
                tbb::flow::make_edge(steps[need], step);
                needed[need] = true;
            }
        }
        for (std::size_t i = 0; i < steps.size(); i++)
            if (!needed[i])
                tbb::flow::make_edge(steps[i], finish);
    }

    void Feed() {
        block = nextBlock++;
        if (block >= job.blocks)
            return;
        job.load(workspace, block);
        start.try_put({});
    }

private:
    using Signal = tbb::flow::continue_msg;
    using Step = tbb::flow::continue_node<Signal>;

    const HostJob& job;
    std::atomic<std::size_t>& nextBlock;
    std::size_t block = 0;
    Workspace workspace;
    tbb::flow::broadcast_node<Signal> start;
    std::deque<Step> steps;
    Step finish;
};

/// One lane for each thread, so that a graph without branches keeps them all busy too.
void RunFlowGraph(const HostJob& job, int threads) {
    tbb::flow::graph graph;
    std::atomic<std::size_t> nextBlock = 0;
    std::deque<FlowLane> lanes;
    for (int lane = 0; lane < threads; lane++)
        lanes.emplace_back(graph, job, nextBlock);
    for (FlowLane& lane : lanes)
        lane.Feed();
    graph.wait_for_all();
}

void RunTbb(const HostJob& job, Backend backend, int threads) {
    std::optional<tbb::global_control> moreThanCores;
    if (threads > tbb::this_task_arena::max_concurrency())
        moreThanCores.emplace(tbb::global_control::max_allowed_parallelism, threads);
    tbb::task_arena(threads).execute(
        [&] { backend == Backend::Tbb ? RunParallelFor(job) : RunFlowGraph(job, threads); });
}
#endif

} // namespace

bool HasScheduler(Backend backend) {
#ifdef _OPENMP
    if (backend == Backend::OpenMP)
        return true;
#endif
#ifdef GPGPU_HAS_TBB
    if (backend == Backend::Tbb || backend == Backend::TbbGraph)
        return true;
#endif
    return backend == Backend::Sequential;
}

void Schedule(const HostJob& job, [[maybe_unused]] Backend backend, [[maybe_unused]] int threads) {
#ifdef _OPENMP
    if (backend == Backend::OpenMP)
        return RunOpenMP(job, threads);
#endif
#ifdef GPGPU_HAS_TBB
    if (backend == Backend::Tbb || backend == Backend::TbbGraph)
        return RunTbb(job, backend, threads);
#endif
    RunSequential(job);
}

} // namespace gpgpu::noise
