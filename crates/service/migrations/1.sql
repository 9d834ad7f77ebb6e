-- Times are milliseconds since 1970, by the database's clock. Stored databases have this file's checksum,
-- so a change is a new file.

-- The work. Jobs with the same key share it.
CREATE TABLE solves (
    id TEXT PRIMARY KEY,
    key TEXT NOT NULL,
    -- The query parameters of the first job, as a JSON list of pairs.
    options TEXT NOT NULL,
    time_limit BIGINT NOT NULL,
    -- Vertices and arcs, and the estimate of memory in bytes.
    size BIGINT NOT NULL,
    memory BIGINT NOT NULL,
    -- queued, running, done, failed or cancelled.
    status TEXT NOT NULL,
    created BIGINT NOT NULL,
    ended BIGINT,
    -- When it ended, or last answered a job from the cache.
    used BIGINT,
    -- Only the worker that has this token may write.
    lease TEXT,
    lease_until BIGINT,
    lost_leases BIGINT NOT NULL DEFAULT 0,
    spent BIGINT NOT NULL DEFAULT 0,
    -- JSON objects.
    progress TEXT,
    answer TEXT,
    error TEXT,
    -- Blobs.
    network TEXT,
    checkpoint TEXT,
    solution TEXT
);
CREATE UNIQUE INDEX solves_in_flight ON solves (key, time_limit) WHERE status IN ('queued', 'running');
CREATE INDEX solves_by_key ON solves (key);
CREATE INDEX solves_by_use ON solves (used) WHERE used IS NOT NULL;
CREATE INDEX solves_by_status ON solves (status, created);

CREATE TABLE jobs (
    id TEXT PRIMARY KEY,
    solve TEXT NOT NULL,
    created BIGINT NOT NULL,
    cached BIGINT NOT NULL,
    cancelled BIGINT NOT NULL DEFAULT 0
);
CREATE INDEX jobs_by_solve ON jobs (solve);
CREATE INDEX jobs_by_age ON jobs (created);

CREATE TABLE chunks (
    blob TEXT NOT NULL,
    position BIGINT NOT NULL,
    is_last BIGINT NOT NULL,
    data {bytes} NOT NULL,
    PRIMARY KEY (blob, position)
);

-- Blobs that no solve holds, and when they may be deleted.
CREATE TABLE loose (
    blob TEXT NOT NULL,
    due BIGINT NOT NULL
);
