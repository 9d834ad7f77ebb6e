//! What `/metrics` shows. All but the queue's are this process's own.

use std::time::Duration;

use prometheus::core::Collector;
use prometheus::{
    Gauge, Histogram, HistogramOpts, IntCounter, IntCounterVec, IntGauge, Opts, Registry, TextEncoder,
};

pub struct Metrics {
    registry: Registry,
    pub active_vertices: IntGauge,
    /// Saturating pushes, other pushes, relabels and global relabels.
    pub operations: [IntCounter; 4],
    pub max_height: IntGauge,
    pub flow_value: Gauge,
    pub runtime: Histogram,
    pub running: IntGauge,
    pub cache_hits: IntCounter,
    pub lost_leases: IntCounter,
    pub database_errors: IntCounter,
    pub refusals: IntCounterVec,
    solves: IntCounterVec,
    kept_networks: IntCounter,
    queue_depth: Gauge,
    queue_age: Gauge,
}

fn add<M: Collector + Clone + 'static>(registry: &Registry, metric: prometheus::Result<M>) -> M {
    let metric = metric.expect("the names are valid");
    registry.register(Box::new(metric.clone())).expect("the names differ");
    metric
}

impl Metrics {
    pub fn new() -> Self {
        let registry = Registry::new();
        let counter = |name, help| add(&registry, IntCounter::new(name, help));
        let level = |name, help| add(&registry, IntGauge::new(name, help));
        let gauge = |name, help| add(&registry, Gauge::new(name, help));
        // A series that starts at 0 lets an alert see its first rise.
        let counters = |name, help, label, values: &[&str]| {
            let counters = add(&registry, IntCounterVec::new(Opts::new(name, help), &[label]));
            values.iter().for_each(|value| drop(counters.with_label_values(&[value])));
            counters
        };
        let runtime =
            HistogramOpts::new("pr_runtime_seconds", "The time of each solve, from its arrays to its cut.");
        Self {
            active_vertices: level(
                "pr_active_vertices",
                "The vertices that wait to push, in all running solves.",
            ),
            operations: [
                counter("pr_saturating_pushes_total", "Pushes that filled their arc."),
                counter("pr_nonsaturating_pushes_total", "Pushes that did not fill their arc."),
                counter("pr_relabels_total", "Relabels of one vertex."),
                counter("pr_global_relabels_total", "Searches that recomputed the heights."),
            ],
            max_height: level(
                "pr_max_height",
                "The greatest height of a live vertex, in the solve that reported last.",
            ),
            flow_value: gauge("pr_flow_value", "The value of the solve that was done last."),
            runtime: add(
                &registry,
                Histogram::with_opts(runtime.buckets(vec![0.001, 0.01, 0.1, 1.0, 10.0, 60.0, 600.0, 3600.0])),
            ),
            running: level("pr_running_solves", "The solves that this process holds."),
            cache_hits: counter(
                "pr_cache_hits_total",
                "Jobs that an equal one, done or under way, has answered.",
            ),
            lost_leases: counter("pr_lost_leases_total", "Leases that were taken back from a silent worker."),
            database_errors: counter("pr_database_errors_total", "Operations on the database that failed."),
            refusals: counters(
                "pr_refusals_total",
                "Jobs that were refused.",
                "code",
                &["413", "422", "429"],
            ),
            solves: counters("pr_solves_total", "Solves that have ended.", "status", &["done", "failed"]),
            kept_networks: counter(
                "pr_kept_networks_total",
                "Solves that have kept their network for study.",
            ),
            queue_depth: gauge(
                "pr_queue_depth",
                "The solves that wait, in the whole database. NaN if that is down.",
            ),
            queue_age: gauge("pr_queue_age_seconds", "The age of the oldest of them."),
            registry,
        }
    }

    pub fn ended(&self, status: &str, keeps_network: bool) {
        self.solves.with_label_values(&[status]).inc();
        self.kept_networks.inc_by(keeps_network.into());
    }

    pub fn text(&self, queue: Option<(i64, Duration)>) -> String {
        self.queue_depth.set(queue.map_or(f64::NAN, |(depth, _)| depth as f64));
        self.queue_age.set(queue.map_or(f64::NAN, |(_, age)| age.as_secs_f64()));
        TextEncoder::new().encode_to_string(&self.registry.gather()).expect("every metric has a sample")
    }
}
