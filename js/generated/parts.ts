// `npm run generate` writes this file. Edit the Rust structs.

/** `"$name"`, or a word that the compiler knows only as text. */
type parameter = string & {};

export type KnownPart =
  | {
      type: 'rectangle';
      min?: readonly unknown[] | parameter;
      max?: readonly unknown[] | parameter;
      divisions?: number | readonly unknown[] | parameter;
    }
  | {
      type: 'box';
      min?: readonly unknown[] | parameter;
      max?: readonly unknown[] | parameter;
      divisions?: number | readonly unknown[] | parameter;
    }
  | {
      type: 'unstructured';
      min: readonly (number | parameter)[] | parameter;
      max: readonly (number | parameter)[] | parameter;
      vertices: number | parameter;
    }
  | {
      type: 'carved';
      outer:
        | {
            min: readonly (number | parameter)[] | parameter;
            max: readonly (number | parameter)[] | parameter;
            round?: 'x' | 'y' | 'z' | 'all' | parameter;
          }
        | parameter;
      holes?:
        | readonly (
            | {
                tag: number | parameter;
                min: readonly (number | parameter)[] | parameter;
                max: readonly (number | parameter)[] | parameter;
                round?: 'x' | 'y' | 'z' | 'all' | parameter;
              }
            | parameter
          )[]
        | parameter;
      size?: number | string | parameter;
      tolerance?: number | parameter;
    }
  | { type: 'cube-cylinder'; radius?: number | parameter; divisions?: number | parameter }
  | { type: 'quarter-cylinder'; size?: number | parameter }
  | {
      type: 'curved';
      shape: 'blade' | 'jagged' | 'hole' | 'block' | 'folded' | 'wavy' | parameter;
      order?: number | parameter;
    }
  | {
      type: 'outline';
      curves:
        | readonly (
            | {
                type: 'polygon';
                points: readonly (readonly (number | parameter)[] | parameter)[] | parameter;
                closed?: boolean | parameter;
                tag?: number | parameter;
              }
            | {
                type: 'points';
                points: readonly (readonly (number | parameter)[] | parameter)[] | parameter;
                closed?: boolean | parameter;
                tag?: number | parameter;
              }
            | {
                type: 'spline';
                points: readonly (readonly (number | parameter)[] | parameter)[] | parameter;
                closed?: boolean | parameter;
                tag?: number | parameter;
              }
            | {
                type: 'arc';
                points: readonly (readonly (number | parameter)[] | parameter)[] | parameter;
                tag?: number | parameter;
              }
            | {
                type: 'circle';
                centre: readonly (number | parameter)[] | parameter;
                radius: number | parameter;
                tag?: number | parameter;
              }
            | parameter
          )[]
        | parameter;
    }
  | {
      type: 'file';
      name?: string;
      data: string;
      solutions?: readonly ({ name?: string; field?: string; data: string } | parameter)[] | parameter;
      companions?: readonly ({ name: string; data: string } | parameter)[] | parameter;
      split?: boolean | parameter;
      planar?: boolean | parameter;
      tagArray?: string;
      zone?: number | parameter;
      retag?:
        | {
            patches?:
              | readonly (
                  | {
                      at: readonly (number | parameter)[] | parameter;
                      tag: number | parameter;
                      flat?: boolean | parameter;
                    }
                  | parameter
                )[]
              | parameter;
            names?:
              | readonly ({ dimension: number | parameter; tag: number | parameter; name: string } | parameter)[]
              | parameter;
            required?: readonly (number | parameter)[] | parameter;
          }
        | parameter;
    }
  | {
      type: 'arrays';
      dimension: 2 | 3 | parameter;
      positions: readonly (number | parameter)[] | parameter;
      cells: readonly (number | parameter)[] | parameter;
      cellTags?: readonly (number | parameter)[] | parameter;
      facets?: readonly (number | parameter)[] | parameter;
      facetTags?: readonly (number | parameter)[] | parameter;
      tagNames?:
        | readonly ({ dimension: number | parameter; tag: number | parameter; name: string } | parameter)[]
        | parameter;
      fields?:
        | readonly ({ name: string; values: readonly (number | parameter)[] | parameter } | parameter)[]
        | parameter;
    }
  | { type: 'wedge'; angle?: number | parameter }
  | {
      type: 'airfoil';
      camber?: number | parameter;
      position?: number | parameter;
      thickness?: number | parameter;
      radius?: number | parameter;
    }
  | { type: 'missile' }
  | { type: 'check' }
  | {
      type: 'generate';
      size?: number | parameter;
      sizes?: readonly ({ tag: number | parameter; size: number | parameter } | parameter)[] | parameter;
      interfaces?: readonly (number | parameter)[] | parameter;
      enclosure?:
        | {
            type: 'box';
            min?: readonly (number | parameter)[] | parameter;
            max?: readonly (number | parameter)[] | parameter;
            size?: number | parameter;
          }
        | {
            type: 'sphere';
            centre?: readonly (number | parameter)[] | parameter;
            radius?: number | parameter;
            size?: number | parameter;
          }
        | parameter;
      repair?: boolean | parameter;
      gradation?: number | 'off' | parameter;
      tolerance?: number | parameter;
      isotropic?: boolean | parameter;
      geometry?:
        | {
            ridgeAngle?: number | parameter;
            shapes?:
              | readonly (
                  | {
                      type: 'plane';
                      point: readonly (number | parameter)[] | parameter;
                      normal: readonly (number | parameter)[] | parameter;
                      tag: number | parameter;
                    }
                  | {
                      type: 'sphere';
                      centre: readonly (number | parameter)[] | parameter;
                      radius: number | parameter;
                      tag: number | parameter;
                    }
                  | {
                      type: 'cylinder';
                      point: readonly (number | parameter)[] | parameter;
                      axis: readonly (number | parameter)[] | parameter;
                      radius: number | parameter;
                      tag: number | parameter;
                    }
                  | { type: 'implicit'; formula: string; tag: number | parameter }
                  | parameter
                )[]
              | parameter;
            toleranceOn?:
              | readonly ({ tag: number | string | parameter; tolerance: number | parameter } | parameter)[]
              | parameter;
          }
        | parameter;
      maxCells?: number | parameter;
    }
  | {
      type: 'adapt';
      field: string | readonly string[] | parameter;
      vertices?: number | parameter;
      error?: number | parameter;
      norm?: number | 'inf' | parameter;
      minSize?: number | parameter;
      maxSize?: number | parameter;
      maxAspectRatio?: number | parameter;
      isotropic?: boolean | parameter;
      recovery?: 'leastSquares' | 'green' | parameter;
      boundaryLayer?:
        | {
            tags: readonly (number | string | parameter)[] | parameter;
            firstHeight: number | parameter;
            growth?: number | parameter;
            thickness?: number | parameter;
          }
        | parameter;
      gradation?: number | 'off' | parameter;
      passes?: number | parameter;
      thresholds?:
        | {
            refine?: number | parameter;
            coarsen?: number | parameter;
            split?: 'riemannian' | 'midpoint' | parameter;
            collapse?: 'continuous' | 'endpoint' | parameter;
          }
        | parameter;
      tolerance?: number | parameter;
      geometry?:
        | {
            ridgeAngle?: number | parameter;
            shapes?:
              | readonly (
                  | {
                      type: 'plane';
                      point: readonly (number | parameter)[] | parameter;
                      normal: readonly (number | parameter)[] | parameter;
                      tag: number | parameter;
                    }
                  | {
                      type: 'sphere';
                      centre: readonly (number | parameter)[] | parameter;
                      radius: number | parameter;
                      tag: number | parameter;
                    }
                  | {
                      type: 'cylinder';
                      point: readonly (number | parameter)[] | parameter;
                      axis: readonly (number | parameter)[] | parameter;
                      radius: number | parameter;
                      tag: number | parameter;
                    }
                  | { type: 'implicit'; formula: string; tag: number | parameter }
                  | parameter
                )[]
              | parameter;
            toleranceOn?:
              | readonly ({ tag: number | string | parameter; tolerance: number | parameter } | parameter)[]
              | parameter;
          }
        | parameter;
      maxCells?: number | parameter;
      sizeLimit?: string;
      levelSet?:
        | string
        | {
            field: string;
            value?: number | parameter;
            keep?: 'inside' | 'outside' | parameter;
            minVolume?: number | parameter;
            inside?: number | parameter;
            outside?: number | parameter;
            interface?: number | parameter;
            regions?:
              | readonly (
                  | { region: number | string | parameter; inside?: number | parameter; outside?: number | parameter }
                  | parameter
                )[]
              | parameter;
          }
        | readonly (
            | {
                field: string;
                value?: number | parameter;
                keep?: 'inside' | 'outside' | parameter;
                minVolume?: number | parameter;
                inside?: number | parameter;
                outside?: number | parameter;
                interface?: number | parameter;
                regions?:
                  | readonly (
                      | {
                          region: number | string | parameter;
                          inside?: number | parameter;
                          outside?: number | parameter;
                        }
                      | parameter
                    )[]
                  | parameter;
              }
            | string
            | parameter
          )[]
        | parameter;
      periodic?:
        | readonly (
            | {
                tags: readonly (number | string | parameter)[] | parameter;
                translation?: readonly (number | parameter)[] | parameter;
                angle?: number | parameter;
                axis?: readonly (number | parameter)[] | parameter;
                centre?: readonly (number | parameter)[] | parameter;
              }
            | parameter
          )[]
        | parameter;
      keep?: readonly (number | string | parameter)[] | parameter;
      keepRegion?: readonly (number | string | parameter)[] | parameter;
      keepLayers?: number | parameter;
      walls?: readonly (number | string | parameter)[] | parameter;
      sizeOn?: readonly ({ tag: number | string | parameter; size: number | parameter } | parameter)[] | parameter;
      sizeIn?: readonly ({ tag: number | string | parameter; size: number | parameter } | parameter)[] | parameter;
      sharpCorners?: boolean | parameter;
      time?: number | parameter;
      uniform?: boolean | parameter;
    }
  | {
      type: 'relocate';
      field: string;
      monitor?:
        | {
            value?: { weight: number | parameter; saturation?: number | parameter } | parameter;
            gradient?: { weight: number | parameter; saturation?: number | parameter } | parameter;
            hessian?: { weight: number | parameter; saturation?: number | parameter } | parameter;
          }
        | parameter;
      iterations?: number | parameter;
      overRelaxation?: number | parameter;
      limiter?: boolean | parameter;
      minVolume?: number | parameter;
      slide?: boolean | parameter;
      fixed?: readonly (number | string | parameter)[] | parameter;
      geometry?:
        | {
            ridgeAngle?: number | parameter;
            shapes?:
              | readonly (
                  | {
                      type: 'plane';
                      point: readonly (number | parameter)[] | parameter;
                      normal: readonly (number | parameter)[] | parameter;
                      tag: number | parameter;
                    }
                  | {
                      type: 'sphere';
                      centre: readonly (number | parameter)[] | parameter;
                      radius: number | parameter;
                      tag: number | parameter;
                    }
                  | {
                      type: 'cylinder';
                      point: readonly (number | parameter)[] | parameter;
                      axis: readonly (number | parameter)[] | parameter;
                      radius: number | parameter;
                      tag: number | parameter;
                    }
                  | { type: 'implicit'; formula: string; tag: number | parameter }
                  | parameter
                )[]
              | parameter;
            toleranceOn?:
              | readonly ({ tag: number | string | parameter; tolerance: number | parameter } | parameter)[]
              | parameter;
          }
        | parameter;
      measure?: boolean | parameter;
      periodic?:
        | readonly (
            | {
                tags: readonly (number | string | parameter)[] | parameter;
                translation?: readonly (number | parameter)[] | parameter;
                angle?: number | parameter;
                axis?: readonly (number | parameter)[] | parameter;
                centre?: readonly (number | parameter)[] | parameter;
              }
            | parameter
          )[]
        | parameter;
      time?: number | parameter;
      every?: number | parameter;
      alternatives?:
        | {
            [name: string]: {
              monitor?: {
                value?: { weight: number; saturation?: number };
                gradient?: { weight: number; saturation?: number };
                hessian?: { weight: number; saturation?: number };
              };
              iterations?: number;
              overRelaxation?: number;
              limiter?: boolean;
              minVolume?: number;
              slide?: boolean;
              fixed?: readonly (number | string)[];
              geometry?: {
                ridgeAngle?: number;
                shapes?: readonly (
                  | { type: 'plane'; point: readonly number[]; normal: readonly number[]; tag: number }
                  | { type: 'sphere'; centre: readonly number[]; radius: number; tag: number }
                  | { type: 'cylinder'; point: readonly number[]; axis: readonly number[]; radius: number; tag: number }
                  | { type: 'implicit'; formula: string; tag: number }
                )[];
                toleranceOn?: readonly { tag: number | string; tolerance: number }[];
              };
              measure?: boolean;
            };
          }
        | parameter;
    }
  | {
      type: 'relocate-in-time';
      field: string;
      endTime: number | parameter;
      timeStep: number | parameter;
      monitor?:
        | {
            value?: { weight: number | parameter; saturation?: number | parameter } | parameter;
            gradient?: { weight: number | parameter; saturation?: number | parameter } | parameter;
            hessian?: { weight: number | parameter; saturation?: number | parameter } | parameter;
          }
        | parameter;
      iterations?: number | parameter;
      overRelaxation?: number | parameter;
      limiter?: boolean | parameter;
      minVolume?: number | parameter;
      slide?: boolean | parameter;
      fixed?: readonly (number | string | parameter)[] | parameter;
      geometry?:
        | {
            ridgeAngle?: number | parameter;
            shapes?:
              | readonly (
                  | {
                      type: 'plane';
                      point: readonly (number | parameter)[] | parameter;
                      normal: readonly (number | parameter)[] | parameter;
                      tag: number | parameter;
                    }
                  | {
                      type: 'sphere';
                      centre: readonly (number | parameter)[] | parameter;
                      radius: number | parameter;
                      tag: number | parameter;
                    }
                  | {
                      type: 'cylinder';
                      point: readonly (number | parameter)[] | parameter;
                      axis: readonly (number | parameter)[] | parameter;
                      radius: number | parameter;
                      tag: number | parameter;
                    }
                  | { type: 'implicit'; formula: string; tag: number | parameter }
                  | parameter
                )[]
              | parameter;
            toleranceOn?:
              | readonly ({ tag: number | string | parameter; tolerance: number | parameter } | parameter)[]
              | parameter;
          }
        | parameter;
      measure?: boolean | parameter;
    }
  | {
      type: 'remesh';
      size?: number | string | parameter;
      metric?: string | readonly string[] | parameter;
      scale?: number | parameter;
      improve?: boolean | parameter;
      gradation?: number | 'off' | parameter;
      tolerance?: number | parameter;
      isotropic?: boolean | parameter;
      geometry?:
        | {
            ridgeAngle?: number | parameter;
            shapes?:
              | readonly (
                  | {
                      type: 'plane';
                      point: readonly (number | parameter)[] | parameter;
                      normal: readonly (number | parameter)[] | parameter;
                      tag: number | parameter;
                    }
                  | {
                      type: 'sphere';
                      centre: readonly (number | parameter)[] | parameter;
                      radius: number | parameter;
                      tag: number | parameter;
                    }
                  | {
                      type: 'cylinder';
                      point: readonly (number | parameter)[] | parameter;
                      axis: readonly (number | parameter)[] | parameter;
                      radius: number | parameter;
                      tag: number | parameter;
                    }
                  | { type: 'implicit'; formula: string; tag: number | parameter }
                  | parameter
                )[]
              | parameter;
            toleranceOn?:
              | readonly ({ tag: number | string | parameter; tolerance: number | parameter } | parameter)[]
              | parameter;
          }
        | parameter;
      maxCells?: number | parameter;
      levelSet?:
        | string
        | {
            field: string;
            value?: number | parameter;
            keep?: 'inside' | 'outside' | parameter;
            minVolume?: number | parameter;
            inside?: number | parameter;
            outside?: number | parameter;
            interface?: number | parameter;
            regions?:
              | readonly (
                  | { region: number | string | parameter; inside?: number | parameter; outside?: number | parameter }
                  | parameter
                )[]
              | parameter;
          }
        | readonly (
            | {
                field: string;
                value?: number | parameter;
                keep?: 'inside' | 'outside' | parameter;
                minVolume?: number | parameter;
                inside?: number | parameter;
                outside?: number | parameter;
                interface?: number | parameter;
                regions?:
                  | readonly (
                      | {
                          region: number | string | parameter;
                          inside?: number | parameter;
                          outside?: number | parameter;
                        }
                      | parameter
                    )[]
                  | parameter;
              }
            | string
            | parameter
          )[]
        | parameter;
      periodic?:
        | readonly (
            | {
                tags: readonly (number | string | parameter)[] | parameter;
                translation?: readonly (number | parameter)[] | parameter;
                angle?: number | parameter;
                axis?: readonly (number | parameter)[] | parameter;
                centre?: readonly (number | parameter)[] | parameter;
              }
            | parameter
          )[]
        | parameter;
      keep?: readonly (number | string | parameter)[] | parameter;
      keepRegion?: readonly (number | string | parameter)[] | parameter;
      keepLayers?: number | parameter;
      walls?: readonly (number | string | parameter)[] | parameter;
      sizeOn?: readonly ({ tag: number | string | parameter; size: number | parameter } | parameter)[] | parameter;
      sizeIn?: readonly ({ tag: number | string | parameter; size: number | parameter } | parameter)[] | parameter;
      sharpCorners?: boolean | parameter;
      minSize?: number | parameter;
      maxSize?: number | parameter;
      onlyBelow?: number | parameter;
      insert?: boolean | parameter;
      swap?: boolean | parameter;
      move?: boolean | parameter;
      time?: number | parameter;
    }
  | {
      type: 'level-set-in-time';
      field: string;
      size: number | string | parameter;
      endTime: number | parameter;
      timeSteps: number | parameter;
      gradation?: number | 'off' | parameter;
      tolerance?: number | parameter;
      isotropic?: boolean | parameter;
      geometry?:
        | {
            ridgeAngle?: number | parameter;
            shapes?:
              | readonly (
                  | {
                      type: 'plane';
                      point: readonly (number | parameter)[] | parameter;
                      normal: readonly (number | parameter)[] | parameter;
                      tag: number | parameter;
                    }
                  | {
                      type: 'sphere';
                      centre: readonly (number | parameter)[] | parameter;
                      radius: number | parameter;
                      tag: number | parameter;
                    }
                  | {
                      type: 'cylinder';
                      point: readonly (number | parameter)[] | parameter;
                      axis: readonly (number | parameter)[] | parameter;
                      radius: number | parameter;
                      tag: number | parameter;
                    }
                  | { type: 'implicit'; formula: string; tag: number | parameter }
                  | parameter
                )[]
              | parameter;
            toleranceOn?:
              | readonly ({ tag: number | string | parameter; tolerance: number | parameter } | parameter)[]
              | parameter;
          }
        | parameter;
      maxCells?: number | parameter;
    }
  | {
      type: 'optimize';
      order?: number | parameter;
      slide?: boolean | parameter;
      fixed?: readonly (number | string | parameter)[] | parameter;
      cornerAngle?: number | parameter;
      tolerance?: number | parameter;
      geometry?:
        | {
            ridgeAngle?: number | parameter;
            shapes?:
              | readonly (
                  | {
                      type: 'plane';
                      point: readonly (number | parameter)[] | parameter;
                      normal: readonly (number | parameter)[] | parameter;
                      tag: number | parameter;
                    }
                  | {
                      type: 'sphere';
                      centre: readonly (number | parameter)[] | parameter;
                      radius: number | parameter;
                      tag: number | parameter;
                    }
                  | {
                      type: 'cylinder';
                      point: readonly (number | parameter)[] | parameter;
                      axis: readonly (number | parameter)[] | parameter;
                      radius: number | parameter;
                      tag: number | parameter;
                    }
                  | { type: 'implicit'; formula: string; tag: number | parameter }
                  | parameter
                )[]
              | parameter;
            toleranceOn?:
              | readonly ({ tag: number | string | parameter; tolerance: number | parameter } | parameter)[]
              | parameter;
          }
        | parameter;
      target?: 'shape' | 'size' | 'input' | 'metric' | parameter;
      gamma?: number | parameter;
      solver?: 'newton' | 'lbfgs' | parameter;
      validity?: 'proved' | 'sampled' | parameter;
      quadrature?: number | parameter;
      refinement?: number | parameter;
      iterations?: number | parameter;
      convergence?: number | parameter;
      field?: string;
      size?: string;
      metric?: string | readonly string[] | parameter;
      measure?:
        | 'mu2'
        | 'mu4'
        | 'mu55'
        | 'mu56'
        | 'mu77'
        | 'mu80'
        | 'nu49'
        | 'nu50'
        | 'mu301'
        | 'mu302'
        | 'mu303'
        | 'mu360'
        | { [name: string]: number }
        | parameter;
      time?: number | parameter;
    }
  | { type: 'bounds'; splits?: number | parameter }
  | {
      type: 'move';
      endTime?: number | parameter;
      bodies:
        | readonly (
            | {
                tags?: readonly (number | string | parameter)[] | parameter;
                centre?: readonly (number | parameter)[] | parameter;
                translation?: readonly (string | number | parameter)[] | string | number | parameter;
                rotation?: readonly (string | number | parameter)[] | string | number | parameter;
                displacement?: readonly (string | number | parameter)[] | string | number | parameter;
                finalDisplacement?: readonly (number | parameter)[] | parameter;
                rigidLayers?: number | parameter;
                rigidDistance?: number | parameter;
                rigidRegions?: readonly (number | string | parameter)[] | parameter;
              }
            | parameter
          )[]
        | parameter;
      slide?: readonly (number | string | parameter)[] | parameter;
      trajectories?: 'curved' | 'straight' | parameter;
      frames?: number | parameter;
      cfl?: number | parameter;
      stiffening?: number | parameter;
      poisson?: number | parameter;
      elasticitySize?: number | parameter;
      swaps?: boolean | parameter;
      smoothing?: boolean | parameter;
      resize?: boolean | parameter;
      geometry?:
        | {
            ridgeAngle?: number | parameter;
            shapes?:
              | readonly (
                  | {
                      type: 'plane';
                      point: readonly (number | parameter)[] | parameter;
                      normal: readonly (number | parameter)[] | parameter;
                      tag: number | parameter;
                    }
                  | {
                      type: 'sphere';
                      centre: readonly (number | parameter)[] | parameter;
                      radius: number | parameter;
                      tag: number | parameter;
                    }
                  | {
                      type: 'cylinder';
                      point: readonly (number | parameter)[] | parameter;
                      axis: readonly (number | parameter)[] | parameter;
                      radius: number | parameter;
                      tag: number | parameter;
                    }
                  | { type: 'implicit'; formula: string; tag: number | parameter }
                  | parameter
                )[]
              | parameter;
            toleranceOn?:
              | readonly ({ tag: number | string | parameter; tolerance: number | parameter } | parameter)[]
              | parameter;
          }
        | parameter;
      metric?: number | string | readonly string[] | parameter;
    }
  | {
      type: 'simulate';
      gas?: { gamma?: number | parameter } | parameter;
      initial?:
        | {
            density: number | string | parameter;
            velocity?: readonly (number | string | parameter)[] | parameter;
            pressure: number | string | parameter;
          }
        | parameter;
      boundaries:
        | readonly (
            | {
                tags?: readonly (number | string | parameter)[] | parameter;
                type: 'slip' | 'noSlip' | 'inflow' | 'outflow' | 'farField' | parameter;
                density?: number | string | parameter;
                velocity?: readonly (number | string | parameter)[] | parameter;
                pressure?: number | string | parameter;
                temperature?: number | string | parameter;
              }
            | parameter
          )[]
        | parameter;
      startTime?: number | parameter;
      endTime: number | parameter;
      frames?: number | parameter;
      cfl?: number | parameter;
      relocateEvery?: number | parameter;
      motion?:
        | {
            version?: 1;
            endTime?: number | parameter;
            bodies:
              | readonly (
                  | {
                      tags?: readonly (number | string | parameter)[] | parameter;
                      centre?: readonly (number | parameter)[] | parameter;
                      translation?: readonly (string | number | parameter)[] | string | number | parameter;
                      rotation?: readonly (string | number | parameter)[] | string | number | parameter;
                      displacement?: readonly (string | number | parameter)[] | string | number | parameter;
                      finalDisplacement?: readonly (number | parameter)[] | parameter;
                      rigidLayers?: number | parameter;
                      rigidDistance?: number | parameter;
                      rigidRegions?: readonly (number | string | parameter)[] | parameter;
                    }
                  | parameter
                )[]
              | parameter;
            slide?: readonly (number | string | parameter)[] | parameter;
            trajectories?: 'curved' | 'straight' | parameter;
            frames?: number | parameter;
            cfl?: number | parameter;
            stiffening?: number | parameter;
            poisson?: number | parameter;
            elasticitySize?: number | parameter;
            swaps?: boolean | parameter;
            smoothing?: boolean | parameter;
            resize?: boolean | parameter;
            geometry?:
              | {
                  ridgeAngle?: number | parameter;
                  shapes?:
                    | readonly (
                        | {
                            type: 'plane';
                            point: readonly (number | parameter)[] | parameter;
                            normal: readonly (number | parameter)[] | parameter;
                            tag: number | parameter;
                          }
                        | {
                            type: 'sphere';
                            centre: readonly (number | parameter)[] | parameter;
                            radius: number | parameter;
                            tag: number | parameter;
                          }
                        | {
                            type: 'cylinder';
                            point: readonly (number | parameter)[] | parameter;
                            axis: readonly (number | parameter)[] | parameter;
                            radius: number | parameter;
                            tag: number | parameter;
                          }
                        | { type: 'implicit'; formula: string; tag: number | parameter }
                        | parameter
                      )[]
                    | parameter;
                  toleranceOn?:
                    | readonly ({ tag: number | string | parameter; tolerance: number | parameter } | parameter)[]
                    | parameter;
                }
              | parameter;
          }
        | parameter;
      relocate?:
        | boolean
        | {
            monitor?:
              | {
                  value?: { weight: number | parameter; saturation?: number | parameter } | parameter;
                  gradient?: { weight: number | parameter; saturation?: number | parameter } | parameter;
                  hessian?: { weight: number | parameter; saturation?: number | parameter } | parameter;
                }
              | parameter;
            iterations?: number | parameter;
            overRelaxation?: number | parameter;
            minVolume?: number | parameter;
            slide?: boolean | parameter;
            fixed?: readonly (number | string | parameter)[] | parameter;
            geometry?:
              | {
                  ridgeAngle?: number | parameter;
                  shapes?:
                    | readonly (
                        | {
                            type: 'plane';
                            point: readonly (number | parameter)[] | parameter;
                            normal: readonly (number | parameter)[] | parameter;
                            tag: number | parameter;
                          }
                        | {
                            type: 'sphere';
                            centre: readonly (number | parameter)[] | parameter;
                            radius: number | parameter;
                            tag: number | parameter;
                          }
                        | {
                            type: 'cylinder';
                            point: readonly (number | parameter)[] | parameter;
                            axis: readonly (number | parameter)[] | parameter;
                            radius: number | parameter;
                            tag: number | parameter;
                          }
                        | { type: 'implicit'; formula: string; tag: number | parameter }
                        | parameter
                      )[]
                    | parameter;
                  toleranceOn?:
                    | readonly ({ tag: number | string | parameter; tolerance: number | parameter } | parameter)[]
                    | parameter;
                }
              | parameter;
          }
        | parameter;
      exact?: string;
    }
  | {
      type: 'adaptTransient';
      flow?:
        | {
            gas?: { gamma?: number | parameter } | parameter;
            initial?:
              | {
                  density: number | string | parameter;
                  velocity?: readonly (number | string | parameter)[] | parameter;
                  pressure: number | string | parameter;
                }
              | parameter;
            boundaries:
              | readonly (
                  | {
                      tags?: readonly (number | string | parameter)[] | parameter;
                      type: 'slip' | 'noSlip' | 'inflow' | 'outflow' | 'farField' | parameter;
                      density?: number | string | parameter;
                      velocity?: readonly (number | string | parameter)[] | parameter;
                      pressure?: number | string | parameter;
                      temperature?: number | string | parameter;
                    }
                  | parameter
                )[]
              | parameter;
            cfl?: number | parameter;
          }
        | parameter;
      formula?: string;
      field?: readonly string[] | string | parameter;
      startTime?: number | parameter;
      endTime: number | parameter;
      periods?: number | parameter;
      method?: 'fixedPoint' | 'classical' | parameter;
      samples?: number | parameter;
      iterations?: number | parameter;
      change?: number | parameter;
      tolerance?: number | parameter;
      geometry?:
        | {
            ridgeAngle?: number | parameter;
            shapes?:
              | readonly (
                  | {
                      type: 'plane';
                      point: readonly (number | parameter)[] | parameter;
                      normal: readonly (number | parameter)[] | parameter;
                      tag: number | parameter;
                    }
                  | {
                      type: 'sphere';
                      centre: readonly (number | parameter)[] | parameter;
                      radius: number | parameter;
                      tag: number | parameter;
                    }
                  | {
                      type: 'cylinder';
                      point: readonly (number | parameter)[] | parameter;
                      axis: readonly (number | parameter)[] | parameter;
                      radius: number | parameter;
                      tag: number | parameter;
                    }
                  | { type: 'implicit'; formula: string; tag: number | parameter }
                  | parameter
                )[]
              | parameter;
            toleranceOn?:
              | readonly ({ tag: number | string | parameter; tolerance: number | parameter } | parameter)[]
              | parameter;
          }
        | parameter;
      maxCells?: number | parameter;
      vertices?: number | parameter;
      error?: number | parameter;
      norm?: number | 'inf' | parameter;
      minSize?: number | parameter;
      maxSize?: number | parameter;
      maxAspectRatio?: number | parameter;
      isotropic?: boolean | parameter;
      recovery?: 'leastSquares' | 'green' | parameter;
      boundaryLayer?:
        | {
            tags: readonly (number | string | parameter)[] | parameter;
            firstHeight: number | parameter;
            growth?: number | parameter;
            thickness?: number | parameter;
          }
        | parameter;
      gradation?: number | 'off' | parameter;
      exact?: string;
    }
  | {
      type: 'solveSteady';
      gas?: { gamma?: number | parameter } | parameter;
      freeStream: { mach: number | parameter; angle?: number | parameter } | parameter;
      viscosity?:
        | { reynolds: number | parameter; prandtl?: number | parameter; sutherland?: number | 'off' | parameter }
        | parameter;
      initial?:
        | {
            density: number | string | parameter;
            velocity?: readonly (number | string | parameter)[] | parameter;
            pressure: number | string | parameter;
          }
        | parameter;
      boundaries:
        | readonly (
            | {
                tags?: readonly (number | string | parameter)[] | parameter;
                type: 'slip' | 'noSlip' | 'inflow' | 'outflow' | 'farField' | parameter;
                density?: number | string | parameter;
                velocity?: readonly (number | string | parameter)[] | parameter;
                pressure?: number | string | parameter;
                temperature?: number | string | parameter;
              }
            | parameter
          )[]
        | parameter;
      reference?:
        | {
            length?: number | parameter;
            area?: number | parameter;
            tags?: readonly (number | string | parameter)[] | parameter;
          }
        | parameter;
      scheme?: 'cbs' | 'finiteVolume' | parameter;
      residual?: number | parameter;
      forceDrift?: number | parameter;
      iterations?: number | parameter;
      cfl?: number | parameter;
      shockCapturing?: number | parameter;
      every?: number | parameter;
    }
  | {
      type: 'adaptSteady';
      flow:
        | {
            gas?: { gamma?: number | parameter } | parameter;
            freeStream: { mach: number | parameter; angle?: number | parameter } | parameter;
            viscosity?:
              | { reynolds: number | parameter; prandtl?: number | parameter; sutherland?: number | 'off' | parameter }
              | parameter;
            initial?:
              | {
                  density: number | string | parameter;
                  velocity?: readonly (number | string | parameter)[] | parameter;
                  pressure: number | string | parameter;
                }
              | parameter;
            boundaries:
              | readonly (
                  | {
                      tags?: readonly (number | string | parameter)[] | parameter;
                      type: 'slip' | 'noSlip' | 'inflow' | 'outflow' | 'farField' | parameter;
                      density?: number | string | parameter;
                      velocity?: readonly (number | string | parameter)[] | parameter;
                      pressure?: number | string | parameter;
                      temperature?: number | string | parameter;
                    }
                  | parameter
                )[]
              | parameter;
            reference?:
              | {
                  length?: number | parameter;
                  area?: number | parameter;
                  tags?: readonly (number | string | parameter)[] | parameter;
                }
              | parameter;
            scheme?: 'cbs' | 'finiteVolume' | parameter;
            residual?: number | parameter;
            forceDrift?: number | parameter;
            iterations?: number | parameter;
            cfl?: number | parameter;
            shockCapturing?: number | parameter;
          }
        | parameter;
      field?: readonly string[] | string | parameter;
      focus?: 'flow' | 'forces' | parameter;
      adaptations?: number | parameter;
      tolerance?: number | parameter;
      geometry?:
        | {
            ridgeAngle?: number | parameter;
            shapes?:
              | readonly (
                  | {
                      type: 'plane';
                      point: readonly (number | parameter)[] | parameter;
                      normal: readonly (number | parameter)[] | parameter;
                      tag: number | parameter;
                    }
                  | {
                      type: 'sphere';
                      centre: readonly (number | parameter)[] | parameter;
                      radius: number | parameter;
                      tag: number | parameter;
                    }
                  | {
                      type: 'cylinder';
                      point: readonly (number | parameter)[] | parameter;
                      axis: readonly (number | parameter)[] | parameter;
                      radius: number | parameter;
                      tag: number | parameter;
                    }
                  | { type: 'implicit'; formula: string; tag: number | parameter }
                  | parameter
                )[]
              | parameter;
            toleranceOn?:
              | readonly ({ tag: number | string | parameter; tolerance: number | parameter } | parameter)[]
              | parameter;
          }
        | parameter;
      maxCells?: number | parameter;
      vertices?: number | parameter;
      error?: number | parameter;
      norm?: number | 'inf' | parameter;
      minSize?: number | parameter;
      maxSize?: number | parameter;
      maxAspectRatio?: number | parameter;
      isotropic?: boolean | parameter;
      recovery?: 'leastSquares' | 'green' | parameter;
      boundaryLayer?:
        | {
            tags: readonly (number | string | parameter)[] | parameter;
            firstHeight: number | parameter;
            growth?: number | parameter;
            thickness?: number | parameter;
          }
        | parameter;
      gradation?: number | 'off' | parameter;
    }
  | { type: 'compare'; field: string };
