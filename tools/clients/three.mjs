// Validates and plays each file in jobs.json, and writes what three.js shows.
import fs from "node:fs";
import validator from "gltf-validator";
import * as THREE from "three";
import { BVHLoader } from "three/addons/loaders/BVHLoader.js";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";

globalThis.ProgressEvent ??= class {};
const issues = new Set();

async function load(job) {
  const bytes = new Uint8Array(fs.readFileSync(job.file));
  if (!job.node) {
    const { skeleton, clip } = new BVHLoader().parse(new TextDecoder().decode(bytes));
    return [skeleton.bones[0], clip, skeleton.bones[0]];
  }
  for (const issue of (await validator.validateBytes(bytes)).issues.messages) {
    if (issue.severity < 2) issues.add(`${issue.code} at ${issue.pointer}`);
  }
  const { scene, animations } = await new GLTFLoader().parseAsync(bytes.buffer, "");
  const name = THREE.PropertyBinding.sanitizeNodeName(job.node);
  return [scene, animations[0], scene.getObjectByName(name)];
}

const played = [];
for (const job of JSON.parse(fs.readFileSync("jobs.json"))) {
  const [root, clip, node] = await load(job);
  const mixer = new THREE.AnimationMixer(root);
  mixer.clipAction(clip).play();
  played.push(job.times.map((time) => {
    mixer.setTime(time);
    const { w, x, y, z } = node.getWorldQuaternion(new THREE.Quaternion());
    return [w, x, y, z];
  }));
}
const report = { client: `three.js r${THREE.REVISION}`, played, issues: [...issues] };
fs.writeFileSync("played.json", JSON.stringify(report));
