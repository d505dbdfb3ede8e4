// The signed error at every grid point of some lines, with its extremes.
// Reads `records`, one a layer of workgroups; writes `values` and `extremes`.
// A thread takes four lines and every `slices`-th point on them, so neighbours write neighbouring values.

@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read_write> values: array<f32>;
// For each group of four lines, the largest key of -error and of error. The host then finds the place
// in the one group that holds the extreme.
@group(0) @binding(3) var<storage, read_write> extremes: array<atomic<u32>>;

// An unsigned integer that sorts as the float does.
fn key(value: f32) -> u32 {
  let bits = bitcast<u32>(value);
  return select(bits | 0x80000000u, ~bits, bits >= 0x80000000u);
}

@compute @workgroup_size(${workgroupSize})
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) workgroup: vec3u) {
  let group = workgroup.y;
  let indices = min(job.firstLine + 4u * group + vec4u(0u, 1u, 2u, 3u), vec4u(job.endLine - 1u));
  let lineCount = job.endLine - job.firstLine;
  let starts = (workgroup.z * lineCount + indices - job.firstLine) * job.points;
  let record = workgroup.z * ${recordSize}u;
  loadHeader(record);
  let lines = loadLines(record, vec4f(indices) * job.step - 1.0);

  var lowest = vec4f(3e38);
  var highest = vec4f(-3e38);
  for (var i = id.x; i < job.points; i += job.slices) {
    let error = signedError(measure(lines, f32(i) * job.step - 1.0));
    values[starts.x + i] = error.x;
    values[starts.y + i] = error.y;
    values[starts.z + i] = error.z;
    values[starts.w + i] = error.w;
    lowest = lesser(lowest, error);
    highest = greater(highest, error);
  }
  var keys = vec2u(key(-min(min(lowest.x, lowest.y), min(lowest.z, lowest.w))),
                   key(max(max(highest.x, highest.y), max(highest.z, highest.w))));
#if ${subgroups}
  keys = subgroupMax(keys);
  if (!subgroupElect()) { return; }
#endif
  let at = 2u * (workgroup.z * ((lineCount + 3u) / 4u) + group);
  atomicMax(&extremes[at], keys.x);
  atomicMax(&extremes[at + 1u], keys.y);
}
