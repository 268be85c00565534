/**
 * The score and information of a Poisson regression on a line, `level + slope x`, and the Newton step that they give.
 * Add each cell, then read the steps.
 */
export class LineScore {
  levelScore = 0;
  slopeScore = 0;
  levelInformation = 0;
  crossInformation = 0;
  slopeInformation = 0;

  /** Under the log link, `residual` is the observed less the expected count, and `weight` the expected count. */
  add(x: number, residual: number, weight: number): void {
    this.levelScore += residual;
    this.slopeScore += residual * x;
    this.levelInformation += weight;
    this.crossInformation += weight * x;
    this.slopeInformation += weight * x * x;
  }

  /** Of the information matrix. It is zero where the cells cannot tell the slope from the level. */
  get determinant(): number {
    return this.levelInformation * this.slopeInformation - this.crossInformation * this.crossInformation;
  }

  get slopeStep(): number {
    return (this.levelInformation * this.slopeScore - this.crossInformation * this.levelScore) / this.determinant;
  }

  /** The step in the level that goes with a given step in the slope. */
  levelStep(slopeStep: number): number {
    return (this.levelScore - this.crossInformation * slopeStep) / this.levelInformation;
  }
}
