/// The works that a paragraph for a paper may cite. Its references are those whose citations stand in it, so the two cannot part.
module internal Wilks.Sources

type Source =
    {
        Cited: string
        Full: string
    }

    override source.ToString() : string = source.Cited

let private work (cited: string) (full: string) : Source = { Cited = cited; Full = full }

let blandAltman: Source =
    work
        "Bland & Altman, 1999"
        "Bland, J. M., & Altman, D. G. (1999). Measuring agreement in method comparison studies. Statistical Methods in Medical Research, 8, 135–160."

let cohen: Source =
    work
        "Cohen, 1960"
        "Cohen, J. (1960). A coefficient of agreement for nominal scales. Educational and Psychological Measurement, 20, 37–46."

let cohenWeighted: Source =
    work
        "Cohen, 1968"
        "Cohen, J. (1968). Weighted kappa: Nominal scale agreement with provision for scaled disagreement or partial credit. Psychological Bulletin, 70, 213–220."

let cronbach: Source =
    work
        "Cronbach, 1951"
        "Cronbach, L. J. (1951). Coefficient alpha and the internal structure of tests. Psychometrika, 16, 297–334."

let fleiss: Source =
    work
        "Fleiss, 1971"
        "Fleiss, J. L. (1971). Measuring nominal scale agreement among many raters. Psychological Bulletin, 76, 378–382."

let gleserOlkin: Source =
    work
        "Gleser & Olkin, 1972"
        "Gleser, L. J., & Olkin, I. (1972). Multivariate statistical inference under marginal structure, I (Research Bulletin 72-40). Educational Testing Service."

let gleserOlkinShared: Source =
    work
        "Gleser & Olkin, 1973"
        "Gleser, L. J., & Olkin, I. (1973). Multivariate statistical inference under marginal structure, II (Mimeograph Series 325). Purdue University, Department of Statistics."

let gwet: Source =
    work
        "Gwet, 2008"
        "Gwet, K. L. (2008). Computing inter-rater reliability and its variance in the presence of high agreement. British Journal of Mathematical and Statistical Psychology, 61, 29–48."

let joreskog: Source =
    work
        "Jöreskog, 1971"
        "Jöreskog, K. G. (1971). Statistical analysis of sets of congeneric tests. Psychometrika, 36, 109–133."

let krippendorff: Source =
    work
        "Krippendorff, 2004"
        "Krippendorff, K. (2004). Content analysis: An introduction to its methodology (2nd ed.). Sage."

let lin: Source =
    work
        "Lin, 1989"
        "Lin, L. I. (1989). A concordance correlation coefficient to evaluate reproducibility. Biometrics, 45, 255–268."

let linnetWeighted: Source =
    work
        "Linnet, 1990"
        "Linnet, K. (1990). Estimation of the linear relationship between the measurements of two methods with proportional errors. Statistics in Medicine, 9, 1463–1473."

let linnet: Source =
    work
        "Linnet, 1993"
        "Linnet, K. (1993). Evaluation of regression procedures for methods comparison studies. Clinical Chemistry, 39, 424–432."

let mcGrawWong: Source =
    work
        "McGraw & Wong, 1996"
        "McGraw, K. O., & Wong, S. P. (1996). Forming inferences about some intraclass correlation coefficients. Psychological Methods, 1, 30–46."

let passingBablok: Source =
    work
        "Passing & Bablok, 1983"
        "Passing, H., & Bablok, W. (1983). A new biometrical procedure for testing the equality of measurements from two different analytical methods. Journal of Clinical Chemistry and Clinical Biochemistry, 21, 709–720."

let roy: Source =
    work
        "Roy, 2009"
        "Roy, A. (2009). An application of linear mixed effects model to assess the agreement between two methods with replicated observations. Journal of Biopharmaceutical Statistics, 19, 150–173."

let shroutFleiss: Source =
    work
        "Shrout & Fleiss, 1979"
        "Shrout, P. E., & Fleiss, J. L. (1979). Intraclass correlations: Uses in assessing rater reliability. Psychological Bulletin, 86, 420–428."

let szatrowski: Source =
    work
        "Szatrowski, 1983"
        "Szatrowski, T. H. (1983). Missing data in the one-population multivariate normal patterned mean and covariance matrix testing and estimation problem. The Annals of Statistics, 11, 947–958."

let tianCappelleri: Source =
    work
        "Tian & Cappelleri, 2004"
        "Tian, L., & Cappelleri, J. C. (2004). A new approach for interval estimation and hypothesis testing of a certain intraclass correlation coefficient: The generalized variable method. Statistics in Medicine, 23, 2125–2135."

let votaw: Source =
    work
        "Votaw, 1948"
        "Votaw, D. F. (1948). Testing compound symmetry in a normal multivariate distribution. The Annals of Mathematical Statistics, 19, 447–473."

let wilks: Source =
    work
        "Wilks, 1946"
        "Wilks, S. S. (1946). Sample criteria for testing equality of means, equality of variances, and equality of covariances in a normal multivariate distribution. The Annals of Mathematical Statistics, 17, 257–281."

let zou: Source =
    work
        "Zou, 2013"
        "Zou, G. Y. (2013). Confidence interval estimation for the Bland–Altman limits of agreement with multiple observations per individual. Statistical Methods in Medical Research, 22, 630–642."

/// In the order of a list of references.
let private all: Source list =
    [
        blandAltman
        cohen
        cohenWeighted
        cronbach
        fleiss
        gleserOlkin
        gleserOlkinShared
        gwet
        joreskog
        krippendorff
        lin
    ]
    @ [
        linnetWeighted
        linnet
        mcGrawWong
        passingBablok
        roy
        shroutFleiss
        szatrowski
        tianCappelleri
        votaw
        wilks
        zou
    ]

let citedIn (paragraph: string) : string list =
    [
        for source in all do
            if paragraph.Contains source.Cited then
                source.Full
    ]
