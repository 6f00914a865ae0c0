#version 330 core
// The mesh's own space in; through four matrices of the palette; eye space to the fragment shader.

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 paint;  // colour, and the share of the accent
layout(location = 3) in vec2 uv;
layout(location = 4) in vec4 joints;
layout(location = 5) in vec4 weights;

uniform mat4 projection;
uniform vec4 accent;  // colour, and the least share of it anywhere
uniform sampler2D palette;  // four texels a joint: three rows to eye space, and a tint
uniform float handedness;  // -1 while the mirrored parts are drawn, and otherwise 1

out vec3 eye_normal;
out vec3 tinted;
out vec3 added;  // the part of that colour which is not the surface's own
out vec2 place;

const int JOINTS_IN_ROW = 256;

mat4 entry(float joint) {
    ivec2 at = ivec2(4 * (int(joint) % JOINTS_IN_ROW), int(joint) / JOINTS_IN_ROW);
    return mat4(
        texelFetch(palette, at, 0),
        texelFetch(palette, at + ivec2(1, 0), 0),
        texelFetch(palette, at + ivec2(2, 0), 0),
        texelFetch(palette, at + ivec2(3, 0), 0)
    );
}

void main() {
    // Software runs both sides of a branch, but does leave a loop.
    mat4 blend = weights.x * entry(joints.x);
    vec3 shares = weights.yzw, others = joints.yzw;
    while (shares != vec3(0.0)) {
        blend += shares.x * entry(others.x);
        shares = vec3(shares.yz, 0.0);
        others = others.yzx;
    }
    gl_Position = projection * vec4((vec4(position, 1.0) * blend).xyz, 1.0);

    // Cofactors carry normals as the inverse does, and still exist where a scale is 0.
    vec3 sizes = abs(blend[0].xyz) + abs(blend[1].xyz) + abs(blend[2].xyz);
    mat3 rows = mat3(blend) / max(sizes.x + sizes.y + sizes.z, 1e-30);
    mat3 cofactors = mat3(
        cross(rows[1], rows[2]), cross(rows[2], rows[0]), cross(rows[0], rows[1])
    );
    vec3 turned = normal * cofactors;
    eye_normal = handedness * turned / max(length(turned), 1e-18);
    gl_ClipDistance[0] = handedness * dot(rows[0], cofactors[0]);

    vec4 tint = blend[3];  // its colour is already multiplied by its share
    float share = max(paint.a, accent.a);
    added = (1.0 - tint.a) * share * accent.rgb + tint.rgb;
    tinted = (1.0 - tint.a) * (1.0 - share) * paint.rgb + added;
    place = uv;
}
